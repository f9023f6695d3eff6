package io.tailsplit.internal.scenario;

import io.tailsplit.internal.error.Wording;
import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Printer;
import io.tailsplit.internal.expression.SparseVector;
import io.tailsplit.internal.expression.Term;
import io.tailsplit.internal.model.Analyses;
import io.tailsplit.internal.model.Component;
import io.tailsplit.internal.model.Link;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Role;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Question;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The model and the question as they were understood, in plain text with parameters filled in. */
public final class ModelDescription {
  /** A large model's further names would push its equations out of sight. */
  private static final int MOST_LISTED = 24;

  private final Model model;
  private final StringBuilder text = new StringBuilder();

  private ModelDescription(Model model) {
    this.model = model;
  }

  /** Lines of text. What all modes share is given once, then what is each mode's own. */
  public static String of(Scenario scenario) {
    ModelDescription description = new ModelDescription(scenario.model());
    description.addNames(scenario.parameters());
    description.addDynamics();
    scenario.model().components().forEach(description::addComponent);
    scenario.question().describe(description.new QuestionLines());
    description.addAnalyses(scenario.analyses());
    return description.text.toString();
  }

  private void addAnalyses(Analyses analyses) {
    if (!analyses.sensitivities().isEmpty()) {
      line("Sensitivities: " + listed(analyses.sensitivities()));
    }
    Analyses.Solve solve = analyses.solve();
    if (solve != null) {
      line(
          "Solve for %s between %s and %s"
              .formatted(
                  solve.parameter(), Printer.number(solve.low()), Printer.number(solve.high())));
    }
    if (!analyses.uncertain().isEmpty()) {
      line("Uncertain:");
      analyses.uncertain().forEach((name, law) -> item(name + " = " + print(law)));
    }
  }

  private void addNames(Map<String, Double> parameters) {
    List<String> variables =
        new ArrayList<>(declared("").stream().map(model.variables()::get).toList());
    model
        .components()
        .forEach(
            component ->
                declared(component.name())
                    .forEach(
                        i ->
                            variables.add(
                                model.variables().get(i)
                                    + (component.instances().size() > 1
                                        ? " to "
                                            + last(component)
                                            + "."
                                            + model.roles().get(i).name()
                                        : ""))));
    line("Variables: " + listed(variables));
    line("Noises: " + listed(model.noises()));
    if (!parameters.isEmpty()) {
      line(
          parameters.entrySet().stream()
              .map(entry -> entry.getKey() + " = " + Printer.number(entry.getValue()))
              .collect(Collectors.joining(", ", "Parameters: ", "")));
    }
  }

  private static String listed(List<String> names) {
    return names.isEmpty()
        ? "none"
        : names.size() <= MOST_LISTED
            ? String.join(", ", names)
            : String.join(", ", names.subList(0, MOST_LISTED))
                + " and "
                + Wording.count(names.size() - MOST_LISTED)
                + " more";
  }

  private static String last(Component component) {
    return component.instances().get(component.instances().size() - 1);
  }

  /** The variables and inputs of the top level, or of a component's first instance. */
  private List<Integer> declared(String component) {
    return IntStream.range(0, model.roles().size())
        .filter(
            i -> {
              Role role = model.roles().get(i);
              return role.isDeclared()
                  && role.instance() == 0
                  && role.component().equals(component);
            })
        .boxed()
        .toList();
  }

  private void addComponent(Component component) {
    int count = component.instances().size();
    line(
        "Component "
            + component.name()
            + (count == 1
                ? ""
                : ", " + Wording.count(count) + " instances, of which the first is shown")
            + (model.modes().size() == 1 ? "" : ", in mode " + modeName(0))
            + ":");
    Model.Mode mode = model.modes().get(0);
    startsAndEquations(mode, component.name()).forEach(own -> item(own.text()));
    List<String> starting =
        IntStream.range(0, component.modes().size())
            .filter(m -> !mode.initial().get(component.modeVariables().get(0) + m).is(0))
            .mapToObj(component.modes()::get)
            .toList();
    if (!starting.isEmpty()) {
      item("starts in mode " + String.join(" or ", starting));
    }
    component
        .links()
        .forEach(
            link ->
                item(
                    (component.modes().isEmpty() || link.from().isEmpty()
                            ? ""
                            : "in " + link.from() + ", ")
                        + sentence(link)));
  }

  private void addDynamics() {
    List<Model.Mode> modes = model.modes();
    List<List<Line>> lines = modes.stream().map(mode -> startsAndEquations(mode, "")).toList();
    Map<String, List<Link>> links =
        model.links().stream().collect(Collectors.groupingBy(Link::from));
    Set<Line> shared = new LinkedHashSet<>();
    for (int i = 0; i < lines.get(0).size(); i++) {
      int index = i;
      if (lines.stream().map(own -> own.get(index)).distinct().count() == 1) {
        shared.add(lines.get(0).get(i));
      }
    }
    if (!shared.isEmpty() || (modes.size() == 1 && !links.isEmpty())) {
      line(modes.size() == 1 ? "Process:" : "In every mode:");
      shared.forEach(line -> item(line.text()));
    }
    for (int m = 0; m < modes.size(); m++) {
      Model.Mode mode = modes.get(m);
      if (modes.size() > 1) {
        line(
            "Mode "
                + mode.name()
                + ", start probability "
                + Printer.number(mode.probability())
                + ":");
      }
      lines.get(m).stream().filter(own -> !shared.contains(own)).forEach(own -> item(own.text()));
      links.getOrDefault(mode.name(), List.of()).stream()
          .sorted(Comparator.comparing(Link::trigger))
          .forEach(link -> item(sentence(link)));
    }
  }

  private List<Line> startsAndEquations(Model.Mode mode, String component) {
    List<Line> starts = new ArrayList<>();
    List<Line> equations = new ArrayList<>();
    for (int i : declared(component)) {
      String name = model.variables().get(i);
      boolean input = isInput(i);
      starts.add(define(input ? "input " + name : name + "(0)", Term.number(start(mode, i))));
      Map<String, Expr> coefficients = new LinkedHashMap<>(Map.of(Term.DT, mode.drift().get(i)));
      for (int k : SparseVector.support(mode.diffusion().get(i))) {
        coefficients.put(model.noises().get(k), mode.diffusion().get(i).get(k));
      }
      if (!input) {
        equations.add(define("d" + name, Term.linear(coefficients)));
      }
    }
    starts.addAll(equations);
    return starts;
  }

  /**
   * A start with its random inputs by name. Their laws would read as further, independent draws.
   */
  private Expr start(Model.Mode mode, int variable) {
    Expr start = mode.initial().get(variable);
    // An input may be built from earlier ones, so the last is looked for first.
    for (int i = (isInput(variable) ? variable : mode.initial().size()) - 1; i >= 0; i--) {
      Expr law = mode.initial().get(i);
      Expr name = Expr.variable(i);
      if (isInput(i) && Expr.draws(List.of(law)) > 0) {
        start = start.rewrite(node -> node.equals(law) ? name : node);
      }
    }
    return start;
  }

  private boolean isInput(int variable) {
    return model.roles().get(variable).kind() == Role.Kind.INPUT;
  }

  private Line define(String left, Term right) {
    return new Line(left + " = " + Printer.print(right, model.variables()), right);
  }

  private String sentence(Link link) {
    if (link.trigger() == Link.Trigger.BOUND) {
      return "reflected so that never " + condition(link.value());
    }
    List<String> effects = new ArrayList<>();
    for (Model.Assignment set : link.set()) {
      effects.add(model.variables().get(set.variable()) + " becomes " + print(set.value()));
    }
    if (!link.to().equals(link.from())) {
      effects.add("switch to " + link.to());
    }
    return link.cause(model.variables()) + ": " + String.join("; ", effects);
  }

  private final class QuestionLines implements Question.Statement {
    @Override
    public void heading(String heading) {
      line(heading);
    }

    @Override
    public void text(String label, String value) {
      item(label + ": " + value);
    }

    @Override
    public void quantity(String label, List<Expr> values) {
      byMode(label, values, ModelDescription.this::print);
    }

    @Override
    public void condition(String label, List<Expr> conditions) {
      byMode(label, conditions, ModelDescription.this::condition);
    }
  }

  private void byMode(String label, List<Expr> values, Function<Expr, String> printer) {
    if (values.stream().distinct().count() == 1) {
      item(label + ": " + printer.apply(values.get(0)));
    } else {
      for (int m = 0; m < values.size(); m++) {
        item(label + " in " + modeName(m) + ": " + printer.apply(values.get(m)));
      }
    }
  }

  private String modeName(int index) {
    return model.modes().get(index).name();
  }

  private String print(Expr expr) {
    return Printer.print(expr, model.variables());
  }

  private String condition(Expr expr) {
    return Printer.print(Term.condition(expr), model.variables());
  }

  private void item(String item) {
    line("  " + item);
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  /** Printing rounds and cuts short, so two lines are the same only if their meanings are. */
  private record Line(String text, Term meaning) {}
}
