package org.partita.internal;

import java.io.IOException;
import java.net.URL;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;
import org.partita.api.ModelProvider;

/**
 * Looks in Partita's own class loader, and then in the thread's context loader. In a notebook
 * kernel or an application server, either may hold classes that the other cannot see.
 */
public final class BothLoaders extends ClassLoader {
  private final ClassLoader context;

  private BothLoaders(ClassLoader own, ClassLoader context) {
    super(own);
    this.context = context;
  }

  /** The loader of services and plug-ins for the calling thread. */
  public static ClassLoader current() {
    ClassLoader own = BothLoaders.class.getClassLoader();
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    return context == null || context.equals(own) || holdsAnotherPartita(context)
        ? own
        : new BothLoaders(own, context);
  }

  /**
   * The services of such a loader implement that copy's interfaces, and are of no use to this one.
   */
  private static boolean holdsAnotherPartita(ClassLoader loader) {
    try {
      return Class.forName(ModelProvider.class.getName(), false, loader) != ModelProvider.class;
    } catch (ClassNotFoundException blind) {
      return false;
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    return context.loadClass(name);
  }

  @Override
  protected @Nullable URL findResource(String name) {
    return context.getResource(name);
  }

  @Override
  protected Enumeration<URL> findResources(String name) throws IOException {
    return context.getResources(name);
  }
}
