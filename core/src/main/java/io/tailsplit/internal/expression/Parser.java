package io.tailsplit.internal.expression;

import static io.tailsplit.internal.error.Wording.quote;

import io.tailsplit.internal.error.InputException;
import io.tailsplit.internal.expression.Formula.Kind;
import io.tailsplit.internal.expression.Formula.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a formula by recursive descent, checking types as it goes. From loosest to tightest: {@code
 * or}, {@code and}, {@code not}, comparisons, sums, products, signs, powers. Its {@link
 * InputException}s give the cause; the caller adds the place.
 */
public final class Parser {
  /** The deepest that brackets, calls, signs and powers may nest. */
  private static final int MAX_NESTING = 128;

  private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

  private final Formula formula;
  private final Function<String, Term> names;
  private final @Nullable IntSupplier draws;
  private int position;
  private int nesting;

  private Parser(Formula formula, Function<String, Term> names, @Nullable IntSupplier draws) {
    this.formula = formula;
    this.names = names;
    this.draws = draws;
  }

  /**
   * The meaning of a formula.
   *
   * @param names gives the meaning of each name, or throws {@link InputException}
   * @param draws numbers each draw from a law; null where laws are not allowed
   */
  public static Term parse(
      Formula formula, Function<String, Term> names, @Nullable IntSupplier draws) {
    Parser parser = new Parser(formula, names, draws);
    Term term = parser.disjunction();
    if (parser.next().kind() != Kind.END) {
      throw parser.unexpected();
    }
    return term;
  }

  /** What a name means unless the user has given it a meaning. */
  public static Optional<Term> builtIn(String name) {
    if (name.equals(Term.DT) || Term.isNoise(name)) {
      return Optional.of(Term.linear(Map.of(name, Expr.ONE)));
    }
    return switch (name) {
      case "t" -> Optional.of(Term.number(Expr.TIME));
      case "pi", "π" -> Optional.of(Term.number(Expr.constant(Math.PI)));
      case "true" -> Optional.of(Term.condition(Expr.ONE));
      case "false" -> Optional.of(Term.condition(Expr.ZERO));
      default -> Optional.empty();
    };
  }

  private Term disjunction() {
    return joined("or", Op.OR, () -> joined("and", Op.AND, this::negation));
  }

  private Term joined(String word, Op op, Supplier<Term> operand) {
    Piece first = piece(operand);
    if (!next().text().equals(word)) {
      return first.term();
    }
    List<Expr> conditions = new ArrayList<>(List.of(first.condition()));
    while (accept(word)) {
      conditions.add(piece(operand).condition());
    }
    return Term.condition(Calls.fold(op, conditions));
  }

  private Term negation() {
    return accept("not")
        ? Term.condition(nested(this::negation).condition().apply(Op.NOT))
        : comparison();
  }

  private Term comparison() {
    Piece left = piece(this::sum);
    List<Expr> links = new ArrayList<>();
    while (COMPARISONS.contains(next().text())) {
      String sign = take().text();
      Piece right = piece(this::sum);
      links.add(compare(left.number(), sign, right.number()));
      left = right;
    }
    return links.isEmpty() ? left.term() : Term.condition(Calls.fold(Op.AND, links));
  }

  private static Expr compare(Expr a, String sign, Expr b) {
    return switch (sign) {
      case "<" -> a.apply(Op.LESS, b);
      case ">" -> b.apply(Op.LESS, a);
      case "<=" -> a.apply(Op.AT_MOST, b);
      case ">=" -> b.apply(Op.AT_MOST, a);
      case "==" -> compare(a, "<=", b).apply(Op.AND, compare(a, ">=", b));
      default -> compare(a, "==", b).apply(Op.NOT);
    };
  }

  private Term sum() {
    List<Piece> pieces = new ArrayList<>(List.of(shared(formula.terms(), this::product)));
    TermSum sum = new TermSum();
    sum.add(Op.ADD, pieces.get(0).term());
    while (next().text().equals("+") || next().text().equals("-")) {
      Op sign = take().text().equals("+") ? Op.ADD : Op.SUBTRACT;
      Piece piece = shared(formula.terms(), this::product);
      pieces.add(piece);
      sum.add(sign, piece.term());
    }
    Piece.checkAlike(pieces);
    return pieces.size() == 1 ? pieces.get(0).term() : sum.total();
  }

  private Term product() {
    int start = position;
    Term product = signed();
    while (next().text().equals("*") || next().text().equals("/")) {
      Term left = product;
      if (take().text().equals("/")) {
        Expr divisor = piece(this::signed).number();
        product = left.map(value -> value.over(divisor));
      } else {
        Term right = signed();
        if (left.isDifferential() && right.isDifferential()) {
          throw new InputException(
              quote(formula.between(start, position))
                  + " multiplies differentials; an equation must be linear in dt and the noises");
        }
        product =
            right.isDifferential()
                ? right.map(value -> left.asNumber().times(value))
                : left.map(value -> value.times(right.asNumber()));
      }
    }
    return product;
  }

  private Term signed() {
    if (accept("-")) {
      return nested(this::signed).term().map(value -> value.apply(Op.NEGATE));
    }
    if (accept("+")) {
      return nested(this::signed).term().map(value -> value);
    }
    Piece base = piece(this::atom);
    return accept("^")
        ? Term.number(base.number().apply(Op.POWER, nested(this::signed).number()))
        : base.term();
  }

  private Term atom() {
    if (next().text().equals("(")) {
      return shared(formula.brackets(), this::bracket).term();
    }
    if (next().kind() == Kind.NUMBER) {
      return Term.number(literal(take().text()));
    }
    if (next().kind() != Kind.NAME) {
      String where = next().kind() == Kind.END ? "at the end" : "before " + quote(next().text());
      throw new InputException("a value is missing " + where + " in " + quote(whole()));
    }
    String name = take().text();
    return accept("(") ? call(Calls.find(name)) : names.apply(name);
  }

  private Term bracket() {
    take();
    Term inner = nested(this::disjunction).term();
    close();
    return inner;
  }

  private static Expr literal(String text) {
    double value = Double.parseDouble(text.replace("_", ""));
    if (Double.isInfinite(value) || (value == 0 && text.matches("[0._]*+[1-9].*"))) {
      throw new InputException(quote(text) + " is outside the range of numbers, 1e-308 to 1e308");
    }
    return Expr.constant(value);
  }

  private Term call(Op op) {
    List<Piece> arguments = new ArrayList<>();
    do {
      arguments.add(nested(this::disjunction));
    } while (accept(","));
    close();
    Calls.checkCount(op, arguments.size());
    if (op == Op.IF) {
      Piece.checkAlike(arguments.subList(1, 3));
      return Term.choice(
          arguments.get(0).condition(), arguments.get(1).term(), arguments.get(2).term());
    }
    return Term.number(Calls.call(op, arguments.stream().map(Piece::number).toList(), draws));
  }

  private Piece piece(Supplier<Term> rule) {
    int start = position;
    Term term = rule.get();
    return new Piece(term, formula, start, position);
  }

  /** Draws are numbered as they are read, so a formula that may draw shares nothing. */
  private Piece shared(Readings readings, Supplier<Term> rule) {
    Piece piece = draws == null ? readings.find(position, names) : null;
    if (piece == null) {
      piece = piece(rule);
      if (draws == null) {
        readings.keep(piece, formula, names);
      }
    }
    position = piece.end();
    return piece;
  }

  private Piece nested(Supplier<Term> rule) {
    if (++nesting > MAX_NESTING) {
      throw new InputException("the expression nests deeper than the limit of " + MAX_NESTING);
    }
    Piece piece = piece(rule);
    nesting--;
    return piece;
  }

  private void close() {
    if (!accept(")")) {
      throw unexpected();
    }
  }

  private InputException unexpected() {
    Token token = next();
    if (token.kind() == Kind.END) {
      return new InputException("a closing bracket is missing in " + quote(whole()));
    }
    String advice =
        switch (token.text()) {
          case "," -> "; write decimals with a point, and no commas between thousands";
          case ")" -> "; no bracket is open";
          default -> "; an operator such as * or 'and' is missing before it";
        };
    return new InputException(
        "unexpected " + quote(token.text()) + " in " + quote(whole()) + advice);
  }

  private String whole() {
    return formula.between(0, formula.size() - 1);
  }

  private Token next() {
    return formula.token(position);
  }

  private Token take() {
    return formula.read(position++);
  }

  private boolean accept(String sign) {
    boolean found = next().text().equals(sign);
    position += found ? 1 : 0;
    return found;
  }
}
