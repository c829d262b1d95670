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

  /** For a newcomer: the library, or the JDK's class, with only the variants that need telling. */
  String plainName() {
    String variant = name().replace("log4j-", "");
    if (variant.endsWith("-Semaphore")) {
      return "A queue and a Semaphore";
    }
    if (variant.equals("forwarding-lockFree")) {
      return "Forwarding threads on lockFree";
    }
    String family = variant.replaceFirst("-.*", "");
    return switch (family) {
      case "conversant" -> "Conversant";
      case "jctools" -> "JCTools";
      case "agrona" -> "Agrona";
      case "guava" -> "Guava";
      case "commons" -> "Commons Collections";
      case "lmax" -> "Disruptor";
      case "forwarding" -> "Forwarding threads";
      case "executor" -> "An executor and futures";
      case "LinkedHashMap" -> "A locked LinkedHashMap";
      case "mapConcurrent" -> "Gatherers.mapConcurrent";
      default -> family;
    };
  }

  String nameAndSettings() {
    return settings.entrySet().stream()
        .map(setting -> " " + setting.getKey() + "=" + setting.getValue())
        .collect(Collectors.joining("", name(), ""));
  }
}
