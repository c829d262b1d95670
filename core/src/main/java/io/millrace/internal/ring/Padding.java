package io.millrace.internal.ring;

/**
 * Keeps a much-written field off its neighbours' cache lines. The JVM orders a class's fields as it
 * likes but puts a superclass's first, so a padded type extends this class with its real fields,
 * and extends that again with the bytes that follow them. Two such objects side by side have two
 * lines between their fields, which matters because processors fetch cache lines in pairs.
 */
@SuppressWarnings("unused")
public abstract class Padding {
  private int fillsTheGapAfterTheHeader;
  private long p0, p1, p2, p3, p4, p5, p6;
}
