package org.partita.compatibility;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.partita.compatibility.Contract.Entry;

/** Plants each kind of break in a small type, and shows that the signature check reports it. */
class SignaturesTest {
  /** Two versions of a public type T, and the fact that the second loses, if any. */
  record Change(String before, String after, String lost) {}

  static final List<Change> CHANGES =
      List.of(
          new Change("class T { public void f() {} }", "class T {}", "method public void f()"),
          new Change("class T { public void f() {} }", "class T { void f() {} }", "void f()"),
          new Change("class T { protected void f() {} }", "class T {}", "protected void f()"),
          new Change(
              "class T { public static void f() {} }",
              "class T { public void f() {} }",
              "static void f()"),
          new Change(
              "class T { public void f() {} }",
              "class T { public final void f() {} }",
              "overridable f()"),
          new Change(
              "class T { public void f() {} }",
              "class T { public void f() throws Exception {} }",
              "void f()"),
          new Change(
              "interface T { Class<Long> f(); }",
              "interface T { Class<Byte> f(); }",
              "Class<Long> f()"),
          new Change(
              "interface T { default void f() {} }",
              "interface T { void f(); }",
              "default void f()"),
          new Change("interface T { int N = 1; }", "interface T { int N = 2; }", "N = 1"),
          new Change("interface T {}", "interface T { void f(); }", "abstract methods []"),
          new Change("interface T {}", "interface T extends Runnable {}", "abstract methods []"),
          new Change("class T {}", "class U {}", "declaration"),
          new Change("class T {}", "final class T {}", "can be extended"),
          new Change("class T {}", "abstract class T {}", "is concrete"),
          new Change("class T {}", "class T { private T() {} }", "constructor public new()"),
          new Change("class T implements Cloneable {}", "class T {}", "supertype Cloneable"),
          new Change("enum T { A }", "enum T { A, B }", "constants [A]"),
          new Change(
              "record T(int a) {}",
              "record T(int a, int b) { public T(int a) { this(a, 0); } }",
              "components [a]"),
          new Change(
              "sealed interface T { record A() implements T {} }",
              "sealed interface T { record A() implements T {} record B() implements T {} }",
              "permitted types"),
          new Change("interface T {}", "interface T { default void f() {} int N = 1; }", ""),
          new Change(
              "final class T {}", "class T implements Cloneable { public void f() {} }", ""));

  @TempDir static Path folder;

  /** One compilation for each side, since starting the compiler takes most of the time. */
  @BeforeAll
  static void compileBothVersions() throws IOException {
    compile("before", Change::before);
    compile("after", Change::after);
  }

  private static void compile(String side, Function<Change, String> version) throws IOException {
    Path source = Files.createDirectory(folder.resolve(side)).resolve("Cases.java");
    String cases =
        IntStream.range(0, CHANGES.size())
            .mapToObj(i -> "interface Case" + i + " { " + version.apply(CHANGES.get(i)) + " }")
            .collect(joining("\n"));
    // The members of an interface are public and static.
    Files.writeString(
        source, "package org.partita.planted; public interface Cases { " + cases + " }");
    String target = source.getParent().toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null, null, null, "-proc:none", "-cp", target, "-d", target, source.toString()))
        .isZero();
  }

  private static List<String> facts(String side, Change change) throws IOException {
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.resolve(side).toUri().toURL()})) {
      return Signatures.of(
          "org.partita.planted.Cases$Case" + CHANGES.indexOf(change) + "$T", loader);
    }
  }

  @ParameterizedTest
  @FieldSource("CHANGES")
  void aBreakIsReportedAndAnAdditionIsNot(Change change) throws IOException {
    Entry released = new Entry("T", facts("before", change));
    List<String> breaks = released.brokenBy(facts("after", change));
    assertThat(released.facts()).isNotEmpty();
    if (change.lost().isEmpty()) {
      assertThat(breaks).isEmpty();
    } else {
      assertThat(breaks).anyMatch(message -> message.contains(change.lost()));
    }
  }
}
