package io.tailsplit.internal.adaptation;

import io.tailsplit.internal.committor.PilotSample;
import io.tailsplit.internal.committor.catalog.GuideKind;

/**
 * How to make a guided design.
 *
 * @param pilotSample the states on which the guide is fitted
 * @param tilts whether the guide shifts the noise and the rates, or only picks the particles
 */
record Recipe(GuideKind kind, PilotSample pilotSample, boolean tilts) {}
