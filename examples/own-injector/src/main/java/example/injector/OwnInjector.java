package example.injector;

import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.util.Modules;
import org.jspecify.annotations.NullMarked;
import org.partita.Partita;
import org.partita.PartitaModule;
import org.partita.api.Estimate;
import org.partita.api.Listener;
import org.partita.api.MixingTime;

/**
 * Installs Partita's module in an application's own injector, and replaces two of its parts: the
 * listener and the mixing time.
 */
@NullMarked
public final class OwnInjector {
  private OwnInjector() {}

  public static void main(String[] args) {
    Listener printer =
        progress ->
            System.out.printf(
                "%s: [%.3f, %.3f]%n", progress.phase(), progress.lnZLow(), progress.lnZHigh());
    // Our own claim: a chain halves its distance from equilibrium every five sweeps.
    MixingTime mixingTime =
        (model, sampler, betas, distance) -> 5 * Math.log(model.sites() / distance) / Math.log(2);
    Injector injector =
        Guice.createInjector(
            Modules.override(new PartitaModule())
                .with(
                    binder -> {
                      binder.bind(Listener.class).toInstance(printer);
                      binder.bind(MixingTime.class).toInstance(mixingTime);
                    }));
    Estimate estimate =
        injector
            .getInstance(Partita.class)
            .model("matchings")
            .graph("grid:12x12")
            .seed(1)
            .estimate();
    System.out.printf("ln Z = %.3f (%s)%n", estimate.lnZ(), estimate.guarantee().label());
    System.out.println(estimate.approach().evidence());
  }
}
