package org.partita.internal.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigIncludeContext;
import com.typesafe.config.ConfigIncluder;
import com.typesafe.config.ConfigIncluderClasspath;
import com.typesafe.config.ConfigIncluderFile;
import com.typesafe.config.ConfigIncluderURL;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import java.io.File;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.partita.api.BadInputException;
import org.partita.models.internal.io.TextFile;

/**
 * Reads a HOCON file into flat settings. Includes may name files only, relative to the file that
 * includes them.
 */
final class HoconReader {
  private static final int MOST_INCLUDE_DEPTH = 10;
  private static final int MOST_CHARACTERS = 1 << 20;
  private static final Pattern LINE_SUFFIX = Pattern.compile(": \\d+(-\\d+)?$");
  private static final Pattern TITLE =
      Pattern.compile(
          "\\A(\\s*)(?!(?i)include\\b)([^\\n=:{}\\[\\]\"#/]+\\n)(?!\\s*[{=:])(?=[\\s\\S]*[=:])");

  private HoconReader() {}

  static Map<String, Configuration.Setting> reference() {
    return flatten(
        ConfigFactory.parseResources(HoconReader.class, "/org/partita/reference.conf").root());
  }

  static Map<String, Configuration.Setting> read(Path file) {
    try {
      return flatten(parse(file, 0).toConfig().resolve().root());
    } catch (ConfigException e) {
      String message =
          String.valueOf(e.getMessage())
              .replaceFirst(": (\\d+)(-\\d+)?: ", ", line $1: ")
              .replaceFirst("(?s) \\(if you intended.*", "");
      throw new BadInputException(
          message.substring(0, Math.min(message.length(), 300))
              + "\nA value with ':' or ',' needs quotes, as in graph = \"torus:8x8\"; numbers take a decimal point.",
          e);
    } catch (StackOverflowError e) {
      throw new BadInputException(file + ": it is nested too deeply.", e);
    }
  }

  private static ConfigObject parse(Path file, int depth) {
    if (depth > MOST_INCLUDE_DEPTH) {
      throw new BadInputException(
          file
              + ": includes go more than "
              + MOST_INCLUDE_DEPTH
              + " deep. Does a file include itself?");
    }
    String text = TextFile.read(file).text();
    if (text.length() > MOST_CHARACTERS) {
      throw new BadInputException(
          file
              + ": this is too long for a run file. A graph goes after --graph, and a network after --file.");
    }
    // A title of several words on the first line is no key; one with a number at its end may be a
    // setting that lacks its '='.
    Matcher title = TITLE.matcher(text);
    boolean titled =
        title.find()
            && Arrays.stream(title.group(2).strip().toLowerCase(Locale.ROOT).split("\\s+", 2))
                .limit(1)
                .noneMatch(reference()::containsKey);
    return ConfigFactory.parseString(
            titled ? title.replaceFirst("$1\n") : text,
            ConfigParseOptions.defaults()
                .setOriginDescription(file.toString())
                .setIncluder(new FilesOnly(file, depth)))
        .root();
  }

  private static Map<String, Configuration.Setting> flatten(ConfigObject root) {
    Map<String, Configuration.Setting> settings = new TreeMap<>();
    flatten("", root, settings);
    return settings;
  }

  private static void flatten(
      String prefix, ConfigObject object, Map<String, Configuration.Setting> settings) {
    object.forEach(
        (name, value) -> {
          String key = prefix + name.toLowerCase(Locale.ROOT);
          if (value instanceof ConfigObject section) {
            flatten(key + ".", section, settings);
            return;
          }
          String file = LINE_SUFFIX.matcher(value.origin().description()).replaceFirst("");
          String origin = file + ", line " + value.origin().lineNumber();
          Config alone = value.atKey("value");
          List<String> values =
              switch (value.valueType()) {
                case NULL -> List.of();
                case LIST -> List.copyOf(alone.getStringList("value"));
                default -> List.of(alone.getString("value"));
              };
          String folder =
              file.substring(
                  0, Math.max(file.lastIndexOf('/'), file.lastIndexOf(File.separatorChar)) + 1);
          Configuration.Setting twin =
              settings.put(key, new Configuration.Setting(values, origin, folder));
          if (twin != null) {
            throw new BadInputException(
                origin
                    + ": '"
                    + key
                    + "' is also set, in another spelling, at "
                    + twin.origin()
                    + ".");
          }
        });
  }

  private record FilesOnly(Path file, int depth)
      implements ConfigIncluder, ConfigIncluderFile, ConfigIncluderURL, ConfigIncluderClasspath {
    @Override
    public ConfigIncluder withFallback(ConfigIncluder fallback) {
      return this;
    }

    @Override
    public ConfigObject include(ConfigIncludeContext context, String name) {
      if (name.matches("(?s)\\p{Alpha}[\\w+.-]+:.*|.*\\p{Cc}.*")) {
        throw refuse(name);
      }
      Path included = file.resolveSibling(name);
      return parse(
          Files.exists(included) || name.contains(".")
              ? included
              : file.resolveSibling(name + ".conf"),
          depth + 1);
    }

    @Override
    public ConfigObject includeFile(ConfigIncludeContext context, File included) {
      return include(context, included.getPath());
    }

    @Override
    public ConfigObject includeURL(ConfigIncludeContext context, URL url) {
      throw refuse(url.toString());
    }

    @Override
    public ConfigObject includeResources(ConfigIncludeContext context, String resource) {
      throw refuse(resource);
    }

    private BadInputException refuse(String what) {
      return new BadInputException(file + ": only files can be included, not '" + what + "'.");
    }
  }
}
