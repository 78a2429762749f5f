/**
 * Checks the settings, then runs the steps in order. Start reading at {@code Engine.estimate}. A
 * {@code SmoothingMethod}, the kernel's, the spline's or the trend's, gives a {@code Fit}.
 */
package org.dosetrim.internal.engine;
