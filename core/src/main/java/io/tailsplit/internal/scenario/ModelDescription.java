package io.tailsplit.internal.scenario;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Printer;
import io.tailsplit.internal.expression.Term;
import io.tailsplit.internal.model.Model;
import io.tailsplit.internal.model.Scenario;
import io.tailsplit.internal.question.Question;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The model and the question as they were understood, in plain text with parameters filled in. */
public final class ModelDescription {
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
    scenario.question().describe(description.new QuestionLines());
    return description.text.toString();
  }

  private void addNames(Map<String, Double> parameters) {
    line("Variables: " + String.join(", ", model.variables()));
    line("Noises: " + (model.noises().isEmpty() ? "none" : String.join(", ", model.noises())));
    if (!parameters.isEmpty()) {
      line(
          parameters.entrySet().stream()
              .map(entry -> entry.getKey() + " = " + Printer.number(entry.getValue()))
              .collect(Collectors.joining(", ", "Parameters: ", "")));
    }
  }

  private void addDynamics() {
    List<Model.Mode> modes = model.modes();
    List<List<Line>> lines = modes.stream().map(this::startsAndEquations).toList();
    Set<Line> shared = new LinkedHashSet<>();
    for (int i = 0; i < lines.get(0).size(); i++) {
      int index = i;
      if (lines.stream().map(own -> own.get(index)).distinct().count() == 1) {
        shared.add(lines.get(0).get(i));
      }
    }
    if (!shared.isEmpty()) {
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
      mode.transitions().forEach(transition -> item(transition(mode, transition)));
      for (Model.Guard guard : mode.guards()) {
        item("as soon as " + condition(guard.condition()) + ": switch to " + modeName(guard.to()));
      }
    }
  }

  private List<Line> startsAndEquations(Model.Mode mode) {
    List<Line> lines = new ArrayList<>();
    List<String> variables = model.variables();
    for (int i = 0; i < variables.size(); i++) {
      lines.add(define(variables.get(i) + "(0)", Term.number(mode.initial().get(i))));
    }
    for (int i = 0; i < variables.size(); i++) {
      Map<String, Expr> coefficients = new LinkedHashMap<>();
      coefficients.put(Term.DT, mode.drift().get(i));
      List<Expr> row = mode.diffusion().get(i);
      for (int k = 0; k < row.size(); k++) {
        if (!row.get(k).is(0)) {
          coefficients.put(model.noises().get(k), row.get(k));
        }
      }
      lines.add(define("d" + variables.get(i), Term.linear(coefficients)));
    }
    return lines;
  }

  private Line define(String left, Term right) {
    return new Line(left + " = " + Printer.print(right, model.variables()), right);
  }

  private String transition(Model.Mode from, Model.Transition transition) {
    List<String> effects = new ArrayList<>();
    for (Model.Assignment set : transition.set()) {
      effects.add(model.variables().get(set.variable()) + " becomes " + print(set.value()));
    }
    if (!modeName(transition.to()).equals(from.name())) {
      effects.add("switch to " + modeName(transition.to()));
    }
    return "at rate " + print(transition.rate()) + ": " + String.join("; ", effects);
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
