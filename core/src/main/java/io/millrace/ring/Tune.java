package io.millrace.ring;

final class Tune {
  static final int BUDGET = Integer.getInteger("budget", 25000);
  static final int MAXPAUSE = Integer.getInteger("maxpause", 4000);
  static final int YIELDAFTER = Integer.getInteger("yieldafter", 2000);
  static final int LOST = Integer.getInteger("lost", 1000);
  static final boolean FENCE = Boolean.getBoolean("fence");
  static final boolean FLAG = !Boolean.getBoolean("noflag");
  static final boolean PACE = !Boolean.getBoolean("nopace");
  static final boolean PACEYIELD = Boolean.getBoolean("paceyield");
  static final int DIV = Integer.getInteger("div", 2);
  static final int STALL = Integer.getInteger("stall", 0);
  static final int FROM = Integer.getInteger("from", 0);
  static final int PERSLOT = Integer.getInteger("perslot", 4);
  static final int X = Integer.getInteger("x", 0);
}
