package io.tailsplit.internal.committor.fitted;

import static io.tailsplit.internal.compiler.VectorFloats.FLOATS;

import jdk.incubator.vector.FloatVector;

/**
 * Keeps four rows by two vectors of the sum in registers. It is loaded by name, only if the vector
 * module is there.
 */
final class VectorMatrixProduct extends MatrixProduct {
  private static final int WIDTH = FLOATS.length();

  @Override
  void add(View left, float[] right, float[] sum, int rows, int terms, int columns) {
    for (int row = 0; row < rows; row += ROW_BLOCK) {
      int column = 0;
      for (; column + 2 * WIDTH <= columns; column += 2 * WIDTH) {
        addBlock(left, right, sum, row, column, terms, columns);
      }
      if (column < columns) {
        addHalfBlock(left, right, sum, row, column, terms, columns);
      }
    }
  }

  private static void addHalfBlock(
      View left, float[] right, float[] sum, int row, int column, int terms, int columns) {
    float[] entries = left.entries();
    int down = left.rowStride();
    int along = left.columnStride();
    int at = row * columns + column;
    FloatVector first = FloatVector.fromArray(FLOATS, sum, at);
    FloatVector second = FloatVector.fromArray(FLOATS, sum, at + columns);
    FloatVector third = FloatVector.fromArray(FLOATS, sum, at + 2 * columns);
    FloatVector fourth = FloatVector.fromArray(FLOATS, sum, at + 3 * columns);
    for (int k = 0, entry = row * down, from = column;
        k < terms;
        k++, entry += along, from += columns) {
      FloatVector term = FloatVector.fromArray(FLOATS, right, from);
      first = first.add(FloatVector.broadcast(FLOATS, entries[entry]).mul(term));
      second = second.add(FloatVector.broadcast(FLOATS, entries[entry + down]).mul(term));
      third = third.add(FloatVector.broadcast(FLOATS, entries[entry + 2 * down]).mul(term));
      fourth = fourth.add(FloatVector.broadcast(FLOATS, entries[entry + 3 * down]).mul(term));
    }
    first.intoArray(sum, at);
    second.intoArray(sum, at + columns);
    third.intoArray(sum, at + 2 * columns);
    fourth.intoArray(sum, at + 3 * columns);
  }

  private static void addBlock(
      View left, float[] right, float[] sum, int row, int column, int terms, int columns) {
    float[] entries = left.entries();
    int down = left.rowStride();
    int along = left.columnStride();
    int at = row * columns + column;
    FloatVector low0 = FloatVector.fromArray(FLOATS, sum, at);
    FloatVector high0 = FloatVector.fromArray(FLOATS, sum, at + WIDTH);
    FloatVector low1 = FloatVector.fromArray(FLOATS, sum, at + columns);
    FloatVector high1 = FloatVector.fromArray(FLOATS, sum, at + columns + WIDTH);
    FloatVector low2 = FloatVector.fromArray(FLOATS, sum, at + 2 * columns);
    FloatVector high2 = FloatVector.fromArray(FLOATS, sum, at + 2 * columns + WIDTH);
    FloatVector low3 = FloatVector.fromArray(FLOATS, sum, at + 3 * columns);
    FloatVector high3 = FloatVector.fromArray(FLOATS, sum, at + 3 * columns + WIDTH);
    for (int k = 0, entry = row * down, from = column;
        k < terms;
        k++, entry += along, from += columns) {
      FloatVector low = FloatVector.fromArray(FLOATS, right, from);
      FloatVector high = FloatVector.fromArray(FLOATS, right, from + WIDTH);
      FloatVector factor = FloatVector.broadcast(FLOATS, entries[entry]);
      low0 = low0.add(factor.mul(low));
      high0 = high0.add(factor.mul(high));
      factor = FloatVector.broadcast(FLOATS, entries[entry + down]);
      low1 = low1.add(factor.mul(low));
      high1 = high1.add(factor.mul(high));
      factor = FloatVector.broadcast(FLOATS, entries[entry + 2 * down]);
      low2 = low2.add(factor.mul(low));
      high2 = high2.add(factor.mul(high));
      factor = FloatVector.broadcast(FLOATS, entries[entry + 3 * down]);
      low3 = low3.add(factor.mul(low));
      high3 = high3.add(factor.mul(high));
    }
    low0.intoArray(sum, at);
    high0.intoArray(sum, at + WIDTH);
    low1.intoArray(sum, at + columns);
    high1.intoArray(sum, at + columns + WIDTH);
    low2.intoArray(sum, at + 2 * columns);
    high2.intoArray(sum, at + 2 * columns + WIDTH);
    low3.intoArray(sum, at + 3 * columns);
    high3.intoArray(sum, at + 3 * columns + WIDTH);
  }
}
