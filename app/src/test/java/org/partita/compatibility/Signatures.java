package org.partita.compatibility;

import static java.util.stream.Collectors.joining;

import com.google.common.reflect.TypeToken;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Describes what callers and implementers of a type rely on, as a list of facts.
 *
 * <p>The facts are worded so that every break removes one. A set that must not grow, such as an
 * enum's constants, is therefore a single fact, and a freedom, such as "can be extended", is a fact
 * too. Inherited members count, so a method may move up to a supertype.
 */
final class Signatures {
  private Signatures() {}

  /** The facts about the type of that name, or none if it is missing or hidden from users. */
  static List<String> of(String name, ClassLoader loader) {
    try {
      Class<?> type = Class.forName(name, false, loader);
      return isVisible(type) ? facts(type) : List.of();
    } catch (ClassNotFoundException e) {
      return List.of();
    }
  }

  private static List<String> facts(Class<?> type) {
    List<String> facts = new ArrayList<>(declaration(type));
    facts.addAll(closedSets(type));
    TypeToken.of(type).getTypes().stream()
        .filter(parent -> parent.getRawType() != type && isVisible(parent.getRawType()))
        // The JDK's own interfaces of Enum and Throwable vary with its version.
        .filter(parent -> parent.getRawType() != Object.class)
        .filter(parent -> !parent.getRawType().getPackageName().equals("java.lang.constant"))
        .map(parent -> "supertype " + parent.getType().getTypeName())
        .sorted()
        .forEach(facts::add);
    Arrays.stream(type.getDeclaredConstructors())
        .filter(Signatures::isVisible)
        .map(constructor -> "constructor " + signature(constructor, "", "new"))
        .sorted()
        .forEach(facts::add);
    members(type, Class::getFields, Class::getDeclaredFields)
        .map(Signatures::field)
        .sorted()
        .forEach(facts::add);
    members(type, Class::getMethods, Class::getDeclaredMethods)
        .flatMap(method -> method(type, method))
        .sorted()
        .forEach(facts::add);
    return facts.stream().map(fact -> fact.replace("java.lang.", "")).distinct().toList();
  }

  private static List<String> declaration(Class<?> type) {
    List<String> facts = new ArrayList<>();
    String modifiers =
        Modifier.toString(
            type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC));
    facts.add(
        ("declaration " + modifiers + " " + kind(type) + " " + variables(type.getTypeParameters()))
            .strip());
    if (isExtensible(type)) {
      facts.add("can be extended");
    }
    if (!type.isEnum() && !Modifier.isAbstract(type.getModifiers())) {
      facts.add("is concrete");
    }
    return facts;
  }

  private static String kind(Class<?> type) {
    if (type.isInterface()) {
      return type.isAnnotation() ? "annotation" : "interface";
    }
    if (type.isEnum()) {
      return "enum";
    }
    return type.isRecord() ? "record" : "class";
  }

  /** An addition to one of these breaks a constructor call, a switch or an implementation. */
  private static List<String> closedSets(Class<?> type) {
    List<String> facts = new ArrayList<>();
    if (type.isRecord()) {
      facts.add(
          exactly(
              "components",
              Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName)));
    } else if (type.isEnum()) {
      facts.add(
          exactly(
              "constants",
              Arrays.stream(type.getEnumConstants()).map(constant -> ((Enum<?>) constant).name())));
    } else if (type.isSealed()) {
      facts.add(
          exactly(
              "permitted types",
              Arrays.stream(type.getPermittedSubclasses()).map(Class::getName).sorted()));
    }
    if (!type.isEnum() && Modifier.isAbstract(type.getModifiers())) {
      facts.add(
          exactly(
              "abstract methods",
              reachable(type, Class::getMethods, Class::getDeclaredMethods)
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(method -> method.getName() + parameters(method))
                  .distinct()
                  .sorted()));
    }
    return facts;
  }

  private static String exactly(String what, Stream<String> names) {
    return names.collect(joining(", ", "exactly the " + what + " [", "]"));
  }

  /** The members that Partita declares; those of the JDK and of Guice are not its promise. */
  private static <M extends Member> Stream<M> members(
      Class<?> type, Function<Class<?>, M[]> publicOnes, Function<Class<?>, M[]> declared) {
    return reachable(type, publicOnes, declared)
        .filter(member -> member.getDeclaringClass().getName().startsWith("org.partita."));
  }

  private static <M extends Member> Stream<M> reachable(
      Class<?> type, Function<Class<?>, M[]> publicOnes, Function<Class<?>, M[]> declared) {
    Stream<M> protectedOnes =
        Stream.<Class<?>>iterate(type, parent -> parent != null, Class::getSuperclass)
            .flatMap(parent -> Arrays.stream(declared.apply(parent)))
            .filter(member -> Modifier.isProtected(member.getModifiers()));
    return Stream.concat(Arrays.stream(publicOnes.apply(type)), protectedOnes)
        .filter(Signatures::isVisible);
  }

  private static String field(Field field) {
    String fact =
        String.join(
            " ",
            "field",
            Modifier.toString(field.getModifiers()),
            field.getGenericType().getTypeName(),
            field.getName());
    boolean constant =
        Modifier.isStatic(field.getModifiers())
            && Modifier.isFinal(field.getModifiers())
            && (field.getType().isPrimitive() || field.getType() == String.class);
    try {
      // Callers have compiled the value of a constant into their own classes.
      return constant && field.trySetAccessible() ? fact + " = " + field.get(null) : fact;
    } catch (IllegalAccessException e) {
      throw new LinkageError(fact, e);
    }
  }

  private static Stream<String> method(Class<?> owner, Method method) {
    String result = method.getGenericReturnType().getTypeName() + " ";
    String fact = "method " + signature(method, result, method.getName());
    boolean overridable =
        isExtensible(owner)
            && !owner.isInterface()
            && (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0;
    return overridable
        ? Stream.of(fact, "overridable " + method.getName() + parameters(method))
        : Stream.of(fact);
  }

  private static String signature(Executable code, String result, String name) {
    int shown = Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.ABSTRACT;
    return Modifier.toString(code.getModifiers() & shown)
        + (code instanceof Method method && method.isDefault() ? " default " : " ")
        + variables(code.getTypeParameters())
        + result
        + name
        + parameters(code)
        + (code.getExceptionTypes().length == 0
            ? ""
            : " throws " + names(code.getGenericExceptionTypes(), ", "));
  }

  private static String parameters(Executable code) {
    String names = names(code.getGenericParameterTypes(), ", ");
    return "(" + (code.isVarArgs() ? names.replaceFirst("\\[]$", "...") : names) + ")";
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Arrays.stream(variables)
            .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", "> "));
  }

  private static String names(Type[] types, String separator) {
    return Arrays.stream(types).map(Type::getTypeName).collect(joining(separator));
  }

  private static boolean isExtensible(Class<?> type) {
    return !Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum();
  }

  private static boolean isVisible(Class<?> type) {
    return isVisible(type.getModifiers())
        && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
  }

  private static boolean isVisible(Member member) {
    return isVisible(member.getModifiers()) && !member.isSynthetic();
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }
}
