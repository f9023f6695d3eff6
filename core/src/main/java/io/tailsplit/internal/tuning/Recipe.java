package io.tailsplit.internal.tuning;

import io.tailsplit.internal.guide.GuideKind;
import io.tailsplit.internal.guide.Terrain;

/**
 * How to make a guided design.
 *
 * @param terrain the states on which the guide is fitted
 * @param tilts whether the guide shifts the noise and the rates, or only picks the particles
 */
record Recipe(GuideKind kind, Terrain terrain, boolean tilts) {}
