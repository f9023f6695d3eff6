package io.tailsplit.internal.committor.fitted;

import io.tailsplit.internal.compiler.Tiered;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The product of small matrices of floats. Every entry adds its terms in their order and rounds
 * after each operation, so a subclass gives the very same bits on any width of SIMD lanes.
 */
public class MatrixProduct {
  /** A subclass may run on to the next multiple of this many rows, so arrays need that room. */
  static final int ROW_BLOCK = 4;

  /** The number of columns is a multiple of this. */
  static final int COLUMN_BLOCK = 16;

  /** Any fit repays the warm-up, so that begins with the first product. */
  private static final long HOT_ROWS = 1;

  /** This class at first, and the SIMD one once that has proved quicker. */
  static final Tiered<MatrixProduct> QUICKEST =
      new Tiered<>(
          new MatrixProduct(),
          () -> Tiered.load(MatrixProduct.class, "VectorMatrixProduct"),
          MatrixProduct::exercise,
          HOT_ROWS);

  /**
   * A matrix within an array.
   *
   * @param rowStride the distance between two rows' entries
   * @param columnStride the distance between two columns' entries
   */
  record View(float[] entries, int rowStride, int columnStride) {
    static View of(float[] entries, int columns) {
      return new View(entries, columns, 1);
    }

    View transposed() {
      return new View(entries, columnStride, rowStride);
    }
  }

  /** Adds left × right to the sum. The last two are stored row after row, with no gaps. */
  void add(View left, float[] right, float[] sum, int rows, int terms, int columns) {
    float[] entries = left.entries;
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column += 4) {
        int at = row * columns + column;
        float first = sum[at];
        float second = sum[at + 1];
        float third = sum[at + 2];
        float fourth = sum[at + 3];
        for (int k = 0, from = column; k < terms; k++, from += columns) {
          float factor = entries[row * left.rowStride + k * left.columnStride];
          first += factor * right[from];
          second += factor * right[from + 1];
          third += factor * right[from + 2];
          fourth += factor * right[from + 3];
        }
        sum[at] = first;
        sum[at + 1] = second;
        sum[at + 2] = third;
        sum[at + 3] = fourth;
      }
    }
  }

  private IntConsumer exercise() {
    // On the widest lanes this is a whole block of columns and half of one.
    int size = 3 * COLUMN_BLOCK;
    float[] factor = new float[size * size];
    Arrays.fill(factor, 1f / size);
    float[] sum = new float[size * size];
    return fewer -> add(View.of(factor, size), factor, sum, ROW_BLOCK, size - fewer % 8, size);
  }
}
