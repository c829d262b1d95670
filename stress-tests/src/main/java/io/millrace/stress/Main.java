package io.millrace.stress;

import io.millrace.stress.jcstress.Runner;
import io.millrace.stress.soak.Soak;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;

/** The command line of the stress tests. Exits with 1 if a check fails, and 2 on bad arguments. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar stress.jar jcstress short|full [REGEX]
             java -jar stress.jar soak SECONDS [SEED]
      REGEX picks runs by name, such as "WakeUp.Consumer mpmc" or "NO_SECOND_LOOK".""";

  private Main() {}

  public static void main(String[] args) throws Exception {
    Callable<Boolean> command;
    try {
      command = parse(List.of(args));
    } catch (IllegalArgumentException badArgument) {
      System.err.println(badArgument.getMessage() + "\n" + USAGE);
      System.exit(2);
      return;
    }
    System.exit(command.call() ? 0 : 1);
  }

  private static Callable<Boolean> parse(List<String> args) {
    if (args.size() == 2 || args.size() == 3) {
      Optional<String> last = args.stream().skip(2).findFirst();
      if (args.get(0).equals("soak")) {
        long seed = last.map(Long::parseLong).orElseGet(System::nanoTime);
        return new Soak(Duration.ofSeconds(Long.parseLong(args.get(1))), seed);
      }
      if (args.get(0).equals("jcstress") && List.of("short", "full").contains(args.get(1))) {
        return new Runner(args.get(1).equals("full"), last.orElse(""));
      }
    }
    throw new IllegalArgumentException("Not a command: " + args);
  }
}
