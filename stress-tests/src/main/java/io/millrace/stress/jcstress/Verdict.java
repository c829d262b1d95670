package io.millrace.stress.jcstress;

/** What a run showed, and whether that is as it should be. */
enum Verdict {
  CLEAN(true),
  CONTROL_CAUGHT(true),
  CONTROL_HIDDEN_BY_THIS_PROCESSOR(true),
  FORBIDDEN_OUTCOME(false),
  CONTROL_MISSED(false),
  DID_NOT_RUN(false);

  final boolean passes;

  Verdict(boolean passes) {
    this.passes = passes;
  }

  /** {@code forksDone} counts the forks that ended normally and took at least one sample. */
  static Verdict of(Run run, int forksPlanned, long forksDone, boolean sawForbidden) {
    if (sawForbidden) {
      return run.isControl() ? CONTROL_CAUGHT : FORBIDDEN_OUTCOME;
    }
    if (forksDone < forksPlanned) {
      return DID_NOT_RUN;
    }
    if (run.isControl()) {
      return run.mustBeCaught() ? CONTROL_MISSED : CONTROL_HIDDEN_BY_THIS_PROCESSOR;
    }
    return CLEAN;
  }
}
