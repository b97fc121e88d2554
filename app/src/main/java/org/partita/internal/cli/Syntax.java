package org.partita.internal.cli;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.partita.api.BadInputException;
import org.partita.api.internal.text.Spelling;
import org.partita.internal.config.Configuration;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands and their options. Each option sets the HOCON key of its own name. */
final class Syntax {
  private static final String SWITCH = "";

  private record Option(String key, String label, String help) {}

  private static final List<Option> MODEL =
      List.of(
          new Option(
              "model",
              "NAME",
              "ising, potts, colorings, matchings, independent-sets, markov-network or spectrum"),
          new Option(
              "graph",
              "GRAPH",
              "a file, - for standard input, or a generated graph such as grid:8x8, torus:8x8x8, hypercube:5, rook:5x5, cycle:9, complete:6, petersen, random-regular:100,3, triangular:8x8, honeycomb:8x8, kagome:8x8"),
          new Option(
              "format", "NAME", "the file's format, if Partita cannot tell it from the content"),
          new Option(
              "columns",
              "U,V[,W]",
              "the columns that hold an edge's two ends and its weight, by name or by number from 1; a single name chooses only the weight's column or attribute"),
          new Option(
              "repeats",
              "RULE",
              "merge (default): a repeated edge counts once; add: each copy counts"),
          new Option("file", "FILE", "the file of a network (UAI, BIF or CNF) or of a spectrum"),
          new Option("evidence", "FILE", "a UAI file of observed values"),
          new Option(
              "observe",
              "NAME=STATE,...",
              "fix variables of a network; use names for BIF, and numbers for UAI and CNF"),
          new Option("states", "K", "the number of Potts states or colours"),
          new Option("field", "H", "a field to add at every vertex"),
          new Option(
              "fields",
              "FILE",
              "a file with a field for each vertex: numbers in vertex order, or a name and a number on each line"),
          new Option("unweighted", SWITCH, "ignore the weights and fields in the graph file"),
          new Option(
              "convention",
              "NAME",
              "the energy of a spin model. disagreement (default): H = sum w [x_i != x_j] + sum h [x_i = 1]; physics: H = -sum J s_i s_j - sum h s_i; annealer: H = sum J s_i s_j + sum h s_i; qubo: H = sum Q_ij x_i x_j"));

  private static final List<Option> BETA =
      List.of(
          new Option("temperature", "T", "set beta to 1 / T"),
          new Option(
              "beta",
              "BETA",
              "the inverse temperature, which may be negative or inf (default: inf for colorings, 0 for matchings and independent-sets, 1 for networks)"));
  private static final Option FROM_BETA =
      new Option("from-beta", "BETA", "give ln Z(beta) - ln Z(from-beta)");
  private static final Option BETAS =
      new Option(
          "betas",
          "FROM:TO:COUNT",
          "give intervals that all hold together, at COUNT evenly spaced betas or at a list such as 0.2,0.5,inf");
  private static final Option SEED =
      new Option(
          "seed",
          "N",
          "the seed of the random numbers (default: Partita chooses one and reports it)");
  private static final Option DEADLINE =
      new Option("time-limit", "TIME", "give up after a time such as 20s, 5m or 2h");
  private static final Option PER_SITE =
      new Option(
          "precision-per-site",
          "P",
          "in the place of --epsilon: allow an error in the logarithm of P times the number of sites");
  private static final List<Option> SAMPLING =
      List.of(
          new Option("sampler", "NAME", "auto (default), or a name from `partita list`"),
          new Option(
              "kappa",
              "P",
              "the failure probability set aside because samples may not be exact (default: 0.005, or a tenth of 1 - confidence if less)"),
          new Option("require-proof", SWITCH, "refuse an answer that is not proven"),
          SEED,
          new Option(
              "threads",
              "N",
              "threads to use (default: all cores); the answer does not depend on their number"),
          new Option(
              "time-limit",
              "TIME",
              "stop after a time such as 20s, 5m or 2h, with the best interval so far"));
  private static final List<Option> ESTIMATION =
      List.of(
          BETAS,
          FROM_BETA,
          new Option("epsilon", "E", "estimate Z to within a factor 1 + E (default: 0.1)"),
          PER_SITE,
          new Option(
              "confidence", "P", "the probability that the interval contains ln Z (default: 0.95)"),
          new Option(
              "method",
              "NAME",
              "auto (default), exact, bracket, importance, mini-bucket, paired-product or tpa"),
          new Option(
              "parameters",
              "NAME",
              "the paired product's parameters: tuned (default) for the cheapest that are proven, or paper for Kolmogorov's"));
  private static final Option REPORT =
      new Option("report", "F.html", "write a self-contained report with plots");
  private static final List<Option> SPECTRUM =
      List.of(
          new Option(
              "epsilon",
              "E",
              "stop when three standard errors are within a factor 1 + E (default: 0.1; with --time-limit and no E, use all the time)"),
          PER_SITE,
          new Option(
              "method",
              "NAME",
              "auto (default), exact, or bracket to sample even where counting is cheap"),
          REPORT);
  private static final List<Option> FILES =
      List.of(
          new Option(
              "curve", "F.csv", "write ln Z, energy, heat capacity and entropy against beta"),
          REPORT,
          new Option("checkpoint", "DIR", "save finished work in this folder, and resume from it"));
  private static final List<Option> SAMPLES =
      List.of(new Option("samples", "N", "how many states to draw (default: 10)"));
  private static final List<Option> COMMON =
      List.of(
          new Option("json", SWITCH, "print one JSON object and nothing else"),
          new Option(
              "quiet", SWITCH, "print only the answer and any warnings, with no progress or notes"),
          new Option(
              "progress",
              "STYLE",
              "auto (default): a line on a terminal; json: one JSON object a line, on standard error"),
          new Option("plugin", "JAR", "a jar of models or samplers; may be repeated"),
          new Option(
              "module", "CLASS", "a Guice module that replaces parts of the run; may be repeated"),
          new Option(
              "set",
              "KEY=VALUE",
              "set any key of a run file, or restore its default with null; may be repeated"));

  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "model",
          List.of(
              "ising",
              "potts",
              "colorings",
              "matchings",
              "independent-sets",
              "markov-network",
              "spectrum"),
          "method",
          List.of("auto", "exact", "importance", "mini-bucket", "paired-product", "bracket", "tpa"),
          "convention",
          List.of("disagreement", "physics", "annealer", "qubo"),
          "progress",
          List.of("auto", "json"),
          "repeats",
          List.of("merge", "add"),
          "parameters",
          List.of("tuned", "paper"));

  private Syntax() {}

  static CommandLine parser() {
    CommandSpec root =
        described(
            "partita",
            "Estimates Gibbs partition functions, and says how far each answer can be trusted.",
            "estimate --model ising --graph torus:32x32 --beta 0.88",
            "estimate --model colorings --graph map.col --states 9 --report map.html",
            "estimate --help");
    root.usageMessage()
        .synopsisSubcommandLabel("COMMAND")
        .footer(
            Stream.concat(
                    Arrays.stream(root.usageMessage().footer()),
                    Stream.of(
                        "",
                        "Exit status: 0 an answer; 2 bad input; 3 the guarantee cannot be met, or the job is too large; 1 a bug."))
                .toArray(String[]::new));
    add(
        root,
        described(
            "estimate",
            "estimate ln Z, with an interval",
            "estimate examples/ising.conf",
            "estimate --model matchings --graph grid:16x16 --epsilon 0.05",
            "estimate x.uai --time-limit 30s --json"),
        List.of(MODEL, BETA, ESTIMATION, SAMPLING, FILES),
        List.of());
    add(
        root,
        described(
            "plan",
            "show the method, error budget and expected cost of a run, without making the estimate",
            "plan --model ising --graph torus:8x8 --beta 0.4 --parameters paper --method paired-product"),
        List.of(MODEL, BETA, ESTIMATION, SAMPLING),
        List.of(FILES));
    add(
        root,
        described(
            "exact",
            "compute ln Z exactly, by variable elimination",
            "exact --model independent-sets --graph grid:10x10"),
        List.of(MODEL, BETA, List.of(BETAS, FROM_BETA, DEADLINE)),
        List.of(ESTIMATION, SAMPLING));
    add(
        root,
        described(
            "sample",
            "write independent random states and their energies, as CSV",
            "sample --model ising --graph torus:8x8 --beta 0.88 --samples 100"),
        List.of(MODEL, BETA, SAMPLES, SAMPLING),
        List.of(ESTIMATION));
    add(
        root,
        described(
            "spectrum",
            "write the number of states at each energy, as CSV",
            "spectrum --model ising --graph torus:32x32 --time-limit 30s > g.csv",
            "exact --model spectrum --file g.csv --betas 0.2:3:15"),
        List.of(MODEL, SPECTRUM, SAMPLING),
        List.of(BETA, ESTIMATION));
    add(
        root,
        described(
            "list", "list the models and samplers, plug-ins included", "list --plugin wolff.jar"),
        List.of(),
        List.of());
    add(
        root,
        described(
            "check-sampler",
            "test a sampler against the exact distributions of tiny models",
            "check-sampler glauber",
            "check-sampler wolff --plugin wolff.jar"),
        List.of(List.of(SEED, DEADLINE)),
        List.of());
    root.addSubcommand(
        "completion",
        described(
            "completion",
            "print a script for tab completion in bash or zsh",
            "completion > partita.bash && source partita.bash"));
    return new CommandLine(root).setExpandAtFiles(false).setOverwrittenOptionsAllowed(true);
  }

  private static CommandSpec described(String name, String description, String... examples) {
    CommandSpec spec = CommandSpec.create().name(name);
    spec.usageMessage()
        .description(description)
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(24)
        .footerHeading("%nExamples:%n")
        .footer(
            Arrays.stream(examples).map(example -> "  partita " + example).toArray(String[]::new));
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("show this help").build());
    spec.addOption(
        OptionSpec.builder("-V", "--version")
            .versionHelp(true)
            .description("show the version")
            .build());
    return spec;
  }

  /**
   * Hidden options have no effect on the command, but let one command line serve several commands.
   */
  private static void add(
      CommandSpec root, CommandSpec command, List<List<Option>> shown, List<List<Option>> hidden) {
    if (command.name().equals("check-sampler")) {
      command.addPositional(
          PositionalParamSpec.builder()
              .index("0")
              .arity("1")
              .required(true)
              .paramLabel("NAME")
              .type(String.class)
              .description("a sampler from `partita list`")
              .build());
    } else {
      command.addPositional(
          PositionalParamSpec.builder()
              .index("0")
              .arity("0..1")
              .paramLabel("FILE")
              .type(String.class)
              .description(
                  "a run file of settings (HOCON), which options override; or a file of the model's data")
              .build());
    }
    Stream.concat(shown.stream(), Stream.of(COMMON))
        .flatMap(List::stream)
        .forEach(option -> command.addOption(spec(option).build()));
    hidden.stream()
        .flatMap(List::stream)
        .filter(option -> command.findOption(option.key) == null)
        .forEach(option -> command.addOption(spec(option).hidden(true).build()));
    root.addSubcommand(command.name(), command);
  }

  private static OptionSpec.Builder spec(Option option) {
    OptionSpec.Builder builder = OptionSpec.builder("--" + option.key).description(option.help);
    if (CHOICES.containsKey(option.key)) {
      builder.completionCandidates(CHOICES.get(option.key));
    }
    return option.label.equals(SWITCH)
        ? builder.type(boolean.class)
        : builder.type(String[].class).arity("1").paramLabel(option.label);
  }

  /** The run file, overridden by each option in turn. */
  static Configuration configuration(CommandLine.ParseResult parsed) {
    if (!parsed.hasMatchedPositional(0)) {
      return withOptions(Configuration.defaults(), parsed);
    }
    String argument = parsed.matchedPositionalValue(0, "");
    return parsed.commandSpec().name().equals("check-sampler")
        ? withOptions(Configuration.defaults().with("sampler", argument, "check-sampler"), parsed)
        : FileArgument.read(argument, earlier -> withOptions(earlier, parsed));
  }

  private static Configuration withOptions(Configuration earlier, CommandLine.ParseResult parsed) {
    Configuration configuration = earlier;
    Map<OptionSpec, Integer> seen = new HashMap<>();
    for (OptionSpec option : parsed.matchedOptions()) {
      String name = option.longestName();
      String value =
          option.type() == boolean.class
              ? String.valueOf(option.<Boolean>getValue())
              : option.originalStringValues().get(seen.merge(option, 1, Integer::sum) - 1);
      if (!name.equals("--set")) {
        configuration = configuration.with(name.substring(2), value, name);
      } else if (value.contains("=")) {
        String[] pair = value.split("=", 2);
        configuration =
            pair[1].strip().equals("null")
                ? configuration.without(pair[0], name)
                : configuration.with(
                    pair[0], pair[1].strip().replaceFirst("^\"(.*)\"$", "$1"), name);
      } else {
        throw new BadInputException(
            "--set needs KEY=VALUE, as in --set mixing.mode=measured, not '" + value + "'.");
      }
    }
    return configuration;
  }

  /** The parser's message, with the nearest valid name where one was misspelt. */
  static String explain(CommandLine.ParameterException failure) {
    CommandSpec command = failure.getCommandLine().getCommandSpec();
    String hint = "";
    if (failure instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String word = unmatched.getUnmatched().get(0);
      Set<String> names =
          word.startsWith("-") ? command.optionsMap().keySet() : command.subcommands().keySet();
      hint =
          names.isEmpty()
              ? ""
              : " Did you mean '" + Spelling.nearest(word.replaceFirst("=.*", ""), names) + "'?";
    }
    return failure.getMessage() + "." + hint + " See `" + command.qualifiedName() + " --help`.";
  }
}
