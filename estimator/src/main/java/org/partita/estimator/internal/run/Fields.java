package org.partita.estimator.internal.run;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A record taken apart into named values, which is how a checkpoint describes it. The names are
 * those of the record's components, so renaming one of a stored record changes the format.
 *
 * <p>A component may be a number, a boolean, a string, an enum, an array of doubles or longs,
 * another such record, a {@code Fields}, or a list of any of these. Nested names are joined by
 * dots. A component that is added later must be an {@link Optional}, which older entries lack.
 *
 * @param values each a string or an array of doubles
 */
public record Fields(SortedMap<String, Object> values) implements Serializable {
  private static final String SIZE = "size";
  private static final ClassValue<RecordComponent[]> COMPONENTS =
      new ClassValue<>() {
        @Override
        protected RecordComponent[] computeValue(Class<?> type) {
          RecordComponent[] components = type.getRecordComponents();
          Arrays.stream(components)
              .forEach(component -> component.getAccessor().setAccessible(true));
          return components;
        }
      };

  /** Stored values do not fit the record that they are read as. */
  public static final class Mismatch extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Mismatch(String name) {
      super("the field '" + name + "' is missing or malformed");
    }
  }

  public static Fields of(Record record) {
    Fields fields = new Fields(new TreeMap<>());
    fields.put("", record);
    return fields;
  }

  /** The record that these fields describe. Fields that it does not have are ignored. */
  public <R extends Record> R as(Class<R> type) {
    return type.cast(get("", type));
  }

  private static String join(String parent, Object child) {
    return parent.isEmpty() ? child.toString() : parent + "." + child;
  }

  private void put(String name, Object value) {
    if (value instanceof Fields nested) {
      nested.values.forEach((key, inner) -> values.put(join(name, key), inner));
    } else if (value instanceof Record) {
      for (RecordComponent component : COMPONENTS.get(value.getClass())) {
        try {
          put(join(name, component.getName()), component.getAccessor().invoke(value));
        } catch (ReflectiveOperationException e) {
          throw new IllegalStateException(e);
        }
      }
    } else if (value instanceof Optional<?> optional) {
      optional.ifPresent(present -> put(name, present));
    } else if (value instanceof List<?> list) {
      put(join(name, SIZE), list.size());
      IntStream.range(0, list.size()).forEach(i -> put(join(name, i), list.get(i)));
    } else if (value instanceof long[] wholes) {
      values.put(name, Arrays.stream(wholes).asDoubleStream().toArray());
    } else {
      values.put(name, value instanceof double[] ? value : value.toString());
    }
  }

  private Object get(String name, java.lang.reflect.Type type) {
    if (type instanceof ParameterizedType optional && optional.getRawType() == Optional.class) {
      return values.containsKey(name) || !below(name).isEmpty()
          ? Optional.of(get(name, optional.getActualTypeArguments()[0]))
          : Optional.empty();
    } else if (type instanceof ParameterizedType list) {
      int size = (int) get(join(name, SIZE), int.class);
      return IntStream.range(0, size)
          .mapToObj(i -> get(join(name, i), list.getActualTypeArguments()[0]))
          .toList();
    }
    Class<?> kind = (Class<?>) type;
    if (kind == Fields.class) {
      Fields nested = new Fields(new TreeMap<>());
      below(name)
          .forEach((key, value) -> nested.values.put(key.substring(name.length() + 1), value));
      return nested;
    }
    return kind.isRecord() ? construct(name, kind) : leaf(name, kind);
  }

  /** The values nested in a name. The character after the dot is the slash. */
  private SortedMap<String, Object> below(String name) {
    return values.subMap(name + ".", name + "/");
  }

  private Object construct(String name, Class<?> kind) {
    RecordComponent[] components = COMPONENTS.get(kind);
    Object[] arguments =
        Arrays.stream(components)
            .map(component -> get(join(name, component.getName()), component.getGenericType()))
            .toArray();
    try {
      Constructor<?> constructor =
          kind.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new Mismatch(name);
    }
  }

  private Object leaf(String name, Class<?> kind) {
    Object value = values.get(name);
    if (kind.isArray() && value instanceof double[] numbers) {
      return kind == long[].class
          ? Arrays.stream(numbers).mapToLong(number -> (long) number).toArray()
          : numbers;
    }
    if (kind.isArray() || !(value instanceof String text)) {
      throw new Mismatch(name);
    }
    if (kind.isEnum()) {
      return Arrays.stream(kind.getEnumConstants())
          .filter(constant -> constant.toString().equals(text))
          .findFirst()
          .orElseThrow(() -> new Mismatch(name));
    }
    try {
      return switch (kind.getName()) {
        case "double", "java.lang.Double" -> Double.valueOf(text);
        case "long" -> Long.valueOf(text);
        case "int", "java.lang.Integer" -> Integer.valueOf(text);
        case "boolean" -> Boolean.valueOf(text);
        default -> text;
      };
    } catch (NumberFormatException e) {
      throw new Mismatch(name);
    }
  }
}
