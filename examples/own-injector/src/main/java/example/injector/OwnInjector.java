package example.injector;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.util.Modules;
import org.jspecify.annotations.NullMarked;
import org.partita.Partita;
import org.partita.PartitaModule;
import org.partita.api.Estimate;
import org.partita.api.Listener;

/** Installs Partita's module in an application's own injector, and replaces its listener. */
@NullMarked
public final class OwnInjector {
  private OwnInjector() {}

  public static void main(String[] args) {
    Listener printer =
        progress ->
            System.out.printf(
                "%s: [%.3f, %.3f]%n", progress.phase(), progress.lnZLow(), progress.lnZHigh());
    Injector injector =
        Guice.createInjector(
            Modules.override(new PartitaModule())
                .with(binder -> binder.bind(Listener.class).toInstance(printer)));
    Estimate estimate =
        injector
            .getInstance(Partita.class)
            .model("matchings")
            .graph("grid:12x12")
            .seed(1)
            .estimate();
    System.out.printf("ln Z = %.3f (%s)%n", estimate.lnZ(), estimate.guarantee().label());
  }
}
