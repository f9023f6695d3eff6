package io.tailsplit.internal.expression;

/** The kinds of node in an expression. A condition has the value 1 or 0. */
public enum Op {
  CONSTANT(0),
  VARIABLE(0),
  TIME(0),
  /** A standard normal variate; every law is a function of one. */
  DRAW(0),
  /** A user's Java function. Its arguments are the time, then the state. */
  EXTERNAL(-1),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  POWER(2),
  NEGATE(1),
  SQRT(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  ABS(1),
  MIN(2),
  MAX(2),
  /** The minimum where the first argument is never NaN, which SIMD code can take more cheaply. */
  LESSER(2),
  SIN(1),
  COS(1),
  TAN(1),
  TANH(1),
  ATAN2(2),
  HYPOT(2),
  FLOOR(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  LOG10(1),
  LOG1P(1),
  ERF(1),
  ERFC(1),
  NORMCDF(1),
  /** The condition that a variable which is always 0 or 1 is 1. The engine builds it. */
  FLAG(1),
  IF(3),
  /** The first argument if it is finite, else the second. The engine builds it; users cannot. */
  OTHERWISE(2),
  LESS(2),
  AT_MOST(2),
  AND(2),
  OR(2),
  NOT(1),
  /** This law and the following ones take their parameters, then a draw. */
  NORMAL(3),
  UNIFORM(3),
  EXPONENTIAL(2),
  LOGNORMAL(3),
  GAMMA(3),
  WEIBULL(3),
  PARETO(3),
  GUMBEL(3),
  BETA(3),
  /** The triangular law from 0 to 1, with this peak. */
  TRIANGULAR(2),
  BERNOULLI(2),
  POISSON(2),
  BINOMIAL(3),
  GEOMETRIC(2);

  private final int arity;

  Op(int arity) {
    this.arity = arity;
  }

  /** The number of arguments, or -1 if it varies. */
  public int arity() {
    return arity;
  }

  /** Whether the value is a truth value. */
  public boolean isCondition() {
    return this == LESS
        || this == AT_MOST
        || this == AND
        || this == OR
        || this == NOT
        || this == FLAG;
  }

  /** Whether the value is drawn from a law. */
  public boolean isLaw() {
    return compareTo(NORMAL) >= 0;
  }

  /** Whether the value jumps where the arguments pass an edge. */
  public boolean isAbrupt() {
    return this == LESS || this == AT_MOST || this == FLOOR;
  }

  /** The value for these arguments; those past the arity are ignored. NaN is never swallowed. */
  public double apply(double a, double b, double c) {
    return switch (this) {
      case CONSTANT, VARIABLE, TIME, DRAW, EXTERNAL ->
          throw new IllegalStateException(this + " is not a function of numbers");
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> Math.pow(a, b);
      case NEGATE -> -a;
      case SQRT -> Math.sqrt(a);
      case EXP -> Elementary.exp(a);
      case EXPM1 -> Functions.expm1(a);
      case LOG -> Elementary.log(a);
      case ABS, FLAG -> Math.abs(a);
      case MIN, LESSER -> Math.min(a, b);
      case MAX -> Math.max(a, b);
      case SIN -> Elementary.sin(a);
      case COS -> Elementary.cos(a);
      case TAN -> Math.tan(a);
      case TANH -> Functions.tanh(a);
      case ATAN2 -> Math.atan2(a, b);
      case HYPOT -> Functions.hypot(a, b);
      case FLOOR -> Math.floor(a);
      case ASIN -> Math.asin(a);
      case ACOS -> Math.acos(a);
      case ATAN -> Math.atan(a);
      case SINH -> Math.sinh(a);
      case COSH -> Math.cosh(a);
      case LOG10 -> Math.log10(a);
      case LOG1P -> Math.log1p(a);
      case ERF -> Functions.erf(a);
      case ERFC -> Functions.erfc(a);
      case NORMCDF -> Functions.normcdf(a);
      case IF -> Functions.choose(a, b, c);
      case OTHERWISE -> Functions.otherwise(a, b);
      case LESS -> Functions.less(a, b);
      case AT_MOST -> Functions.atMost(a, b);
      case AND -> Functions.and(a, b);
      case OR -> Functions.or(a, b);
      case NOT -> Functions.not(a);
      case NORMAL -> Laws.normal(a, b, c);
      case UNIFORM -> Laws.uniform(a, b, c);
      case EXPONENTIAL -> Laws.exponential(a, b);
      case LOGNORMAL -> Laws.lognormal(a, b, c);
      case GAMMA -> Laws.gamma(a, b, c);
      case WEIBULL -> Laws.weibull(a, b, c);
      case PARETO -> Laws.pareto(a, b, c);
      case GUMBEL -> Laws.gumbel(a, b, c);
      case BETA -> Laws.beta(a, b, c);
      case TRIANGULAR -> Laws.triangular(a, b);
      case BERNOULLI -> DiscreteLaws.bernoulli(a, b);
      case POISSON -> DiscreteLaws.poisson(a, b);
      case BINOMIAL -> DiscreteLaws.binomial(a, b, c);
      case GEOMETRIC -> DiscreteLaws.geometric(a, b);
    };
  }
}
