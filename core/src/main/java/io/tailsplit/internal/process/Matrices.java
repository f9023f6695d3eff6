package io.tailsplit.internal.process;

import java.util.ArrayList;
import java.util.List;

/** The little dense algebra that inner loops need, on bare arrays and with empty shapes allowed. */
public final class Matrices {
  private Matrices() {}

  /** The inner product. */
  public static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }

  /** A matrix times a vector. */
  public static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    for (int i = 0; i < product.length; i++) {
      product[i] = dot(matrix[i], vector);
    }
    return product;
  }

  /** A row vector times a matrix. */
  public static double[] times(double[] vector, double[][] matrix) {
    double[] product = new double[matrix[0].length];
    for (int k = 0; k < vector.length; k++) {
      for (int j = 0; vector[k] != 0 && j < product.length; j++) {
        product[j] += vector[k] * matrix[k][j];
      }
    }
    return product;
  }

  /** The product of two matrices. */
  public static double[][] times(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    for (int i = 0; i < product.length; i++) {
      product[i] = times(left[i], right);
    }
    return product;
  }

  /** One matrix times the transpose of another. */
  public static double[][] timesTransposed(double[][] left, double[][] right) {
    double[][] product = new double[left.length][];
    for (int i = 0; i < product.length; i++) {
      product[i] = times(right, left[i]);
    }
    return product;
  }

  /** One vector plus a multiple of another. */
  public static double[] plus(double[] left, double factor, double[] right) {
    double[] sum = new double[left.length];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = left[i] + factor * right[i];
    }
    return sum;
  }

  /** One matrix plus a multiple of another. */
  public static double[][] plus(double[][] left, double factor, double[][] right) {
    double[][] sum = new double[left.length][];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = plus(left[i], factor, right[i]);
    }
    return sum;
  }

  /** A multiple of a matrix. */
  public static double[][] scaled(double factor, double[][] matrix) {
    return plus(new double[matrix.length][matrix[0].length], factor, matrix);
  }

  /** The identity matrix. */
  public static double[][] identity(int size) {
    double[][] identity = new double[size][size];
    for (int i = 0; i < size; i++) {
      identity[i][i] = 1;
    }
    return identity;
  }

  /** A Cholesky factor with pivoting, without columns that are rounding error beside the whole. */
  public static double[][] root(double[][] covariance, double[][] whole) {
    int size = covariance.length;
    List<double[]> columns = new ArrayList<>();
    double[][] rest = covariance.clone();
    while (columns.size() < size) {
      int pivot = -1;
      double largest = 1e-10;
      for (int i = 0; i < size; i++) {
        if (rest[i][i] > largest * whole[i][i] && whole[i][i] > 0) {
          largest = rest[i][i] / whole[i][i];
          pivot = i;
        }
      }
      if (pivot < 0) {
        break;
      }
      double[] column = plus(new double[size], 1 / Math.sqrt(rest[pivot][pivot]), rest[pivot]);
      columns.add(column);
      for (int i = 0; i < size; i++) {
        rest[i] = plus(rest[i], -column[i], column);
      }
    }
    double[][] root = new double[size][];
    for (int i = 0; i < size; i++) {
      int row = i;
      root[i] = columns.stream().mapToDouble(column -> column[row]).toArray();
    }
    return root;
  }
}
