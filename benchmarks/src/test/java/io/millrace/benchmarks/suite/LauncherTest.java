package io.millrace.benchmarks.suite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LauncherTest {
  @ParameterizedTest
  @CsvSource({"21.0.4, false", "25, true", "26.0.1, true"})
  void aCaseThatNeedsJdk25IsSkippedOnAnOlderOne(String version, boolean runs, @TempDir Path home)
      throws IOException {
    pretendJdk(home, version);
    Launcher launcher = new Launcher(home, home);
    assertThat(launcher.canRun(Case.of("work", "A.b").on(Case.Jvm.NEWER))).isTrue();
    assertThat(launcher.canRun(Case.of("work", "A.b").on(Case.Jvm.JDK_25))).isEqualTo(runs);
  }

  @Test
  void aNewerJavaThatIsMissingOrOldIsRefusedAtOnce(@TempDir Path home) throws IOException {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Launcher(home, home))
        .withMessageContaining("no bin/java in " + home);
    pretendJdk(home, "17.0.15");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Launcher(home, home))
        .withMessageContaining(home + " is 17");
  }

  private static void pretendJdk(Path home, String version) throws IOException {
    Files.createFile(Files.createDirectory(home.resolve("bin")).resolve("java"));
    Files.writeString(home.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
  }
}
