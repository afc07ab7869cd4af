/** Hierarchical Kalman filtering of ECG (Revach et al.), and a default that builds on it without repainting a beat. */
@NullMarked
package org.rhythmdesk.denoise;

import org.jspecify.annotations.NullMarked;
