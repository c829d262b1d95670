package io.millrace.benchmarks.suite;

import java.util.Map;
import java.util.stream.Collectors;

/**
 * A queue as one fork runs it.
 *
 * @param settings JMH parameters that the scouting pass chooses for each queue separately
 */
record Contender(String queue, Map<String, String> settings) {
  static final String OURS = "millrace-";

  /** The queue's name, without the prefix that marks ours. */
  String name() {
    return queue.replace(OURS, "");
  }

  /** For a newcomer: the library, or the JDK's class, without the variant. */
  String plainName() {
    String family = name().replace("log4j-", "").replaceFirst("-.*", "");
    return Map.of("conversant", "Conversant", "jctools", "JCTools", "agrona", "Agrona")
        .getOrDefault(family, family);
  }

  String nameAndSettings() {
    return settings.entrySet().stream()
        .map(setting -> " " + setting.getKey() + "=" + setting.getValue())
        .collect(Collectors.joining("", name(), ""));
  }
}
