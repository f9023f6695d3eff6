package io.tailsplit.internal.process;

import io.tailsplit.internal.compiler.Evaluator;
import io.tailsplit.internal.expression.Enclosure;
import io.tailsplit.internal.expression.Expr;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A function of time as a staircase. The cell whose interval bounds leave most area in doubt is
 * halved again and again, so no pulse is missed for being brief.
 *
 * @param cells in the order of time
 */
record TimeProfile(List<Cell> cells) {
  private static final int CELLS = 1000;

  /** A cell that is this short, beside the whole, and still unbounded holds a pole. */
  private static final double SHORTEST = 1e-12;

  /**
   * A stretch of time.
   *
   * @param doubt its length times the width of the function's bounds
   */
  record Cell(double from, double to, double value, double doubt) {
    double length() {
      return to - from;
    }
  }

  /**
   * Null if the function has a pole.
   *
   * @param knots from 0 to the horizon, with every break among them
   */
  static @Nullable TimeProfile of(Expr function, List<Double> knots) {
    Expr width = Enclosure.overRangeOf(Expr.TIME).of(function).halfWidth();
    Evaluator values = new Evaluator(List.of(function, width));
    PriorityQueue<Cell> open = new PriorityQueue<>(Comparator.comparingDouble(cell -> -cell.doubt));
    for (int k = 1; k < knots.size(); k++) {
      open.add(cell(values, knots.get(k - 1), knots.get(k)));
    }
    while (open.size() < CELLS && open.element().doubt > 0) {
      Cell worst = open.remove();
      if (worst.length() >= SHORTEST * knots.get(knots.size() - 1)) {
        double middle = (worst.from + worst.to) / 2;
        open.addAll(List.of(cell(values, worst.from, middle), cell(values, middle, worst.to)));
      } else if (Double.isFinite(worst.doubt)) {
        // The bounds were rounded across a break.
        open.add(new Cell(worst.from, worst.to, worst.value, 0));
      } else {
        return null;
      }
    }
    List<Cell> cells = open.stream().sorted(Comparator.comparingDouble(Cell::from)).toList();
    return cells.stream().allMatch(cell -> Double.isFinite(cell.value))
        ? new TimeProfile(cells)
        : null;
  }

  /** The value that the function is under for half of the time. */
  double median() {
    double left = cells.get(cells.size() - 1).to / 2;
    for (Cell cell : cells.stream().sorted(Comparator.comparingDouble(Cell::value)).toList()) {
      left -= cell.length();
      if (left <= 0) {
        return cell.value;
      }
    }
    throw new IllegalStateException("The cells do not cover the time");
  }

  /** The integral of a power of the distance from a value. */
  double moment(double about, int power) {
    return cells.stream()
        .mapToDouble(cell -> cell.length() * Math.pow(Math.abs(cell.value - about), power))
        .sum();
  }

  /** How long the function is away from its usual value, each moment counted by its distance. */
  double pulseLength() {
    double usual = median();
    return Math.pow(moment(usual, 1), 2) / moment(usual, 2);
  }

  double mean() {
    return moment(0, 1) / cells.get(cells.size() - 1).to;
  }

  /** The largest integral over a time of this length that starts with a cell. */
  double largestIntegral(double length) {
    double largest = 0;
    for (int first = 0; first < cells.size(); first++) {
      double end = cells.get(first).from + length;
      double integral = 0;
      for (int k = first; k < cells.size() && cells.get(k).from < end; k++) {
        Cell cell = cells.get(k);
        integral += cell.value * (Math.min(end, cell.to) - cell.from);
      }
      largest = Math.max(largest, integral);
    }
    return largest;
  }

  private static Cell cell(Evaluator values, double from, double to) {
    double[] found = values.at((from + to) / 2, new double[] {from, Math.nextDown(to)});
    double doubt = Double.isNaN(found[1]) ? Double.POSITIVE_INFINITY : found[1] * (to - from);
    return new Cell(from, to, found[0], doubt);
  }
}
