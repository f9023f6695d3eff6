package io.tailsplit.internal.committor.routes;

import static io.tailsplit.internal.process.Matrices.dot;

import java.util.List;

/**
 * The {@link MixtureTerm}s of one mode during one step, packed for speed. Each margin is a row that
 * gives its distance in standard deviations from (1, state − centre), with a second row for how
 * that changes over the step.
 */
final class PackedMixture {
  /** Rows are padded to a multiple of this, so that loops over them can be unrolled by hand. */
  static final int GROUP = 4;

  final double[] centre;
  final float[] logFactors;
  final float[] doubtsFrom;
  final float[] doubtWeights;

  /** The main margins: the first group of every row, then the second, and so on. */
  final float[] mains;

  final float[] mainChanges;

  /** For each face in turn: how it follows the main margin, its row, and the row of its change. */
  final float[] faces;

  /** Where each term's faces start, and where the last one's end. */
  final int[] firstFaces;

  PackedMixture(List<MixtureTerm> terms, double[] centre) {
    this.centre = centre;
    int count = terms.size();
    int width = width(centre.length);
    logFactors = new float[count];
    doubtsFrom = new float[count];
    doubtWeights = new float[count];
    mains = new float[count * width];
    mainChanges = new float[mains.length];
    firstFaces = new int[count + 1];
    faces = new float[terms.stream().mapToInt(t -> t.margins().size() - 1).sum() * (2 * width + 1)];
    for (int k = 0, at = 0; k < count; k++) {
      MixtureTerm term = terms.get(k);
      logFactors[k] = (float) term.logFactor();
      doubtsFrom[k] = (float) term.doubt().from();
      doubtWeights[k] = (float) term.doubt().weight();
      float[] rows = rows(term.main(), width);
      for (int j = 0; j < width; j += GROUP) {
        System.arraycopy(rows, j, mains, j * count + GROUP * k, GROUP);
        System.arraycopy(rows, width + j, mainChanges, j * count + GROUP * k, GROUP);
      }
      for (MixtureTerm.Margin face : term.margins().subList(1, term.margins().size())) {
        faces[at] =
            (float) (face.covariance() / Math.sqrt(face.variance() * term.main().variance()));
        System.arraycopy(rows(face, width), 0, faces, at + 1, 2 * width);
        at += 2 * width + 1;
      }
      firstFaces[k + 1] = at;
    }
  }

  /** The length of a row. */
  static int width(int variables) {
    return (variables + GROUP) / GROUP * GROUP;
  }

  private float[] rows(MixtureTerm.Margin margin, int width) {
    double scale = -1 / Math.sqrt(margin.variance());
    double later = margin.laterOffset() + dot(margin.laterSlopes(), centre);
    float[] rows = new float[2 * width];
    rows[0] = (float) (scale * margin.mean(centre));
    rows[width] = (float) (scale * (later - margin.mean(centre)));
    for (int i = 0; i < centre.length; i++) {
      rows[1 + i] = (float) (scale * margin.slopes()[i]);
      rows[width + 1 + i] = (float) (scale * (margin.laterSlopes()[i] - margin.slopes()[i]));
    }
    return rows;
  }
}
