package org.partita.internal.cli;

import java.io.PrintWriter;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.partita.api.Listener;
import org.partita.api.Progress;

/** One line on a terminal that shows the interval as it narrows, and the time left. */
final class ProgressLine implements Listener {
  private static final double REFRESH_SECONDS = 0.1;
  private static final String ERASE = "\r\u001b[K";

  private final PrintWriter terminal;
  private final boolean shown;
  private final BooleanSupplier interrupted;
  private final ProgressJson json;
  private double lastShown;

  ProgressLine(
      PrintWriter terminal, boolean shown, BooleanSupplier interrupted, ProgressJson json) {
    this.terminal = terminal;
    this.shown = shown && !json.wanted();
    this.interrupted = interrupted;
    this.json = json;
  }

  /** Does some work, and erases the line when it ends. */
  <T> T during(Supplier<T> work) {
    try {
      return work.get();
    } finally {
      terminal.print(lastShown > 0 ? ERASE : "");
      terminal.flush();
    }
  }

  @Override
  public void onProgress(Progress progress) {
    json.report(progress);
    if (shown && progress.seconds() >= lastShown + REFRESH_SECONDS) {
      lastShown = progress.seconds();
      boolean bounded = Double.isFinite(progress.lnZLow()) || Double.isFinite(progress.lnZHigh());
      terminal.print(
          ERASE
              + progress.phase()
              + ": "
              + (bounded
                  ? "ln Z in " + Wording.interval(progress.lnZLow(), progress.lnZHigh(), 3) + ", "
                  : "")
              + Wording.duration(progress.seconds())
              + (Double.isNaN(progress.secondsLeft())
                  ? ""
                  : ", about " + Wording.duration(progress.secondsLeft()) + " left"));
      terminal.flush();
    }
  }

  @Override
  public boolean wantsStop() {
    return interrupted.getAsBoolean();
  }
}
