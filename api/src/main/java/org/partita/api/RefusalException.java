package org.partita.api;

/** The guarantee cannot be met, or the job is too large. The exit status is 3. */
public final class RefusalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RefusalException(String message) {
    super(message);
  }
}
