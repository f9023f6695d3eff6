package io.tailsplit.internal.expectation;

import io.tailsplit.internal.expression.Expr;
import io.tailsplit.internal.expression.Op;
import io.tailsplit.internal.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * Where a mesh leaves the ground on which its variance is known to be finite: Lipschitz
 * coefficients, a diffusion that stays away from 0, a smooth payoff, and a shape of at most 1/2
 * (Doumbia, Oudjane and Warin, 2017), or of at most 1 if the diffusion does not depend on the
 * state.
 */
final class MeshRisks {
  private static final double WIDEST_NOISE_RANGE = 100;

  /** Outcomes rarer than this may never be seen in a run, though they carry much of the answer. */
  private static final double TOO_RARE = 1e-4;

  private MeshRisks() {}

  static double largestSafeShape(Model model) {
    return noiseDependsOnState(model) ? 0.5 : 1;
  }

  /**
   * Reasons why the variance may be infinite.
   *
   * @param noiseRange the ratio of the strongest to the weakest noise that the pilot met
   */
  static List<String> warnings(MeshDesign design, double noiseRange) {
    Model model = design.model();
    List<String> causes = new ArrayList<>();
    if (design.mesh().shape() > largestSafeShape(model) && coefficientsVary(model)) {
      causes.add(
          noiseDependsOnState(model)
              ? "the diffusion depends on the state and method.mesh.shape is above 0.5. Set it to"
                  + " 0.5"
              : "method.mesh.shape is above 1. Set it to 1");
    }
    String otherwise = ". Check the result with method.algorithm: monte-carlo";
    if (mayJump(MeshWalk.coefficients(model.modes().get(0)))) {
      causes.add("the drift or the diffusion may be discontinuous" + otherwise);
    }
    if (mayJump(design.functional().payoff()) && noiseDependsOnState(model)) {
      causes.add(design.functional().places().subject() + " may be discontinuous" + otherwise);
    }
    if (noiseRange > WIDEST_NOISE_RANGE) {
      causes.add("the diffusion comes close to 0 or grows without bound" + otherwise);
    }
    return causes.stream()
        .map(cause -> "The variance of the random mesh may be infinite, because " + cause + ".")
        .toList();
  }

  /** Reasons why a run may look precise and be wrong. */
  static List<String> doubts(MeshDesign design) {
    double oneStep = new MeshLaw(design.mesh()).survival(design.functional().horizon());
    if (oneStep < TOO_RARE) {
      return List.of(
          "The mesh is so fine that the few particles which carry the answer may never be drawn."
              + " Raise method.mesh.scale to about expectation.at, or leave it out.");
    } else if (oneStep > 1 - TOO_RARE
        && design.functional().horizon() > 0
        && coefficientsVary(design.model())) {
      return List.of(
          "The mesh is so coarse that hardly a particle takes more than one step. Lower"
              + " method.mesh.scale to about expectation.at, or leave it out.");
    }
    return List.of();
  }

  private static boolean noiseDependsOnState(Model model) {
    return model.modes().get(0).diffusion().stream()
        .flatMap(List::stream)
        .anyMatch(noise -> noise.contains(node -> node.op() == Op.VARIABLE));
  }

  private static boolean coefficientsVary(Model model) {
    return !MeshWalk.coefficients(model.modes().get(0)).stream().allMatch(Expr::isConstant);
  }

  private static boolean mayJump(List<Expr> expressions) {
    return Expr.nodes(expressions).stream()
        .anyMatch(node -> node.op().isCondition() || node.op() == Op.FLOOR);
  }
}
