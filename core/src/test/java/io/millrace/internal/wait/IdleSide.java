package io.millrace.internal.wait;

/** A side of a queue on which nothing ever happens, unless a test overrides that. */
abstract class IdleSide implements Side<Object> {
  @Override
  public boolean mayProceed() {
    return false;
  }

  @Override
  public boolean isReady() {
    return mayProceed();
  }

  @Override
  public Object attempt(Object element) {
    throw new AssertionError("There is nothing to attempt");
  }

  @Override
  public void checkNotEnded() {}

  @Override
  public void countWait() {}

  @Override
  public long moved() {
    return 0;
  }

  @Override
  public long available() {
    return 0;
  }
}
