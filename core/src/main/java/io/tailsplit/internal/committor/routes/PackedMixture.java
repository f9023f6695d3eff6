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

  /** The length of a row. */
  final int width;

  final float[] logFactors;
  final float[] doubtsFrom;
  final float[] doubtWeights;

  /** The rows of the main margins, one for each term. */
  final float[] mains;

  final float[] mainChanges;

  /** The rows of the faces, term after term. */
  final float[] faces;

  final float[] faceChanges;

  /** For each face, how it follows its main margin. */
  final float[] correlations;

  /** The number of each term's first face, and last the number of all faces. */
  final int[] firstFaces;

  PackedMixture(List<MixtureTerm> terms, double[] centre) {
    this.centre = centre;
    int count = terms.size();
    width = width(centre.length);
    logFactors = new float[count];
    doubtsFrom = new float[count];
    doubtWeights = new float[count];
    mains = new float[count * width];
    mainChanges = new float[mains.length];
    firstFaces = new int[count + 1];
    correlations = new float[terms.stream().mapToInt(t -> t.margins().size() - 1).sum()];
    faces = new float[correlations.length * width];
    faceChanges = new float[faces.length];
    for (int k = 0, face = 0; k < count; k++) {
      MixtureTerm term = terms.get(k);
      logFactors[k] = (float) term.logFactor();
      doubtsFrom[k] = (float) term.doubt().from();
      doubtWeights[k] = (float) term.doubt().weight();
      pack(term.main(), k, mains, mainChanges);
      for (MixtureTerm.Margin margin : term.margins().subList(1, term.margins().size())) {
        correlations[face] =
            (float) (margin.covariance() / Math.sqrt(margin.variance() * term.main().variance()));
        pack(margin, face++, faces, faceChanges);
      }
      firstFaces[k + 1] = face;
    }
  }

  /** The length of a row for so many variables. */
  static int width(int variables) {
    return (variables + GROUP) / GROUP * GROUP;
  }

  int terms() {
    return logFactors.length;
  }

  int faceCount() {
    return correlations.length;
  }

  /** Where an entry of a row is. */
  int at(int row, int entry) {
    return row * width + entry;
  }

  /** An entry of a term's main margin, once this part of the step has passed. */
  float main(int term, int entry, float later) {
    return mains[at(term, entry)] + later * mainChanges[at(term, entry)];
  }

  /** The same for a face. */
  float face(int face, int entry, float later) {
    return faces[at(face, entry)] + later * faceChanges[at(face, entry)];
  }

  private void pack(MixtureTerm.Margin margin, int row, float[] rows, float[] changes) {
    double scale = -1 / Math.sqrt(margin.variance());
    double later = margin.laterOffset() + dot(margin.laterSlopes(), centre);
    rows[at(row, 0)] = (float) (scale * margin.mean(centre));
    changes[at(row, 0)] = (float) (scale * (later - margin.mean(centre)));
    for (int i = 0; i < centre.length; i++) {
      rows[at(row, 1 + i)] = (float) (scale * margin.slopes()[i]);
      changes[at(row, 1 + i)] = (float) (scale * (margin.laterSlopes()[i] - margin.slopes()[i]));
    }
  }
}
