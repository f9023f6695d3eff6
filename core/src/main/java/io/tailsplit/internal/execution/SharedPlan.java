package io.tailsplit.internal.execution;

/** A small handle by which tasks reach a plan, wherever they run. */
public interface SharedPlan {
  /** This process's copy of the plan, with its estimators. */
  EstimatorPool estimators();

  /** Frees the copies, once no task needs them. */
  default void release() {}
}
