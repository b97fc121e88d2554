package org.partita.internal.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/** The entry point: the only code that exits, or that touches the process's streams and signals. */
public final class Main {
  private static final int GRACE_SECONDS = 5;
  private static final int UNFINISHED = -1;

  private Main() {}

  /**
   * When another program calls this method, a run that succeeds returns to it instead of exiting.
   */
  public static void main(String[] args) {
    boolean hosted =
        StackWalker.getInstance(StackWalker.Option.SHOW_REFLECT_FRAMES).walk(Stream::count) > 1;
    configureGuice();
    StandardOutput out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
    PrintWriter err =
        new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8), true);
    AtomicBoolean interrupted = new AtomicBoolean();
    AtomicBoolean listening = new AtomicBoolean();
    CompletableFuture<Integer> status = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  if (!status.isDone()) {
                    // Ctrl-C: let a run that is listening finish its answer, and exit with its
                    // status.
                    interrupted.set(true);
                    Runtime.getRuntime()
                        .halt(awaitStatus(status, listening.get() ? GRACE_SECONDS : 0, out, err));
                  }
                }));
    boolean onTerminal =
        Boolean.parseBoolean(
            System.getProperty("partita.terminal", Boolean.toString(hasConsole())));
    status.complete(
        new Cli(
                out,
                err,
                onTerminal,
                () -> {
                  listening.set(true);
                  return interrupted.get();
                })
            .run(args));
    // A host such as YARN's application master takes any exit for a failure, even with status 0.
    if (status.join() != Cli.OK || !hosted) {
      System.exit(status.join());
    }
  }

  /**
   * The status of an interrupted run. One that does not end in time is given up, with a word. An
   * answer that is still being written gets more time, since a million marginals take a while.
   */
  private static int awaitStatus(
      CompletableFuture<Integer> status, int seconds, StandardOutput out, PrintWriter err) {
    long written;
    do {
      written = out.bytesWritten();
      int found = status.copy().completeOnTimeout(UNFINISHED, seconds, TimeUnit.SECONDS).join();
      if (found != UNFINISHED) {
        return found;
      }
    } while (seconds > 0 && out.bytesWritten() > written);
    err.println("partita: The run was stopped before it had finished.");
    return Cli.REFUSED;
  }

  /** Guice needs no generated classes here, and making them is slow. */
  static void configureGuice() {
    System.setProperty("guice_bytecode_gen_option", "DISABLED");
    System.setProperty("guice_include_stack_traces", "OFF");
  }

  /** The launcher knows better, since it can ask about standard error itself. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    return System.getProperty("partita.terminal") == null && System.console() != null;
  }
}
