/** Hierarchical Kalman filtering of ECG, as Revach et al. published it. */
@NullMarked
package org.rhythmdesk.denoise.published;

import org.jspecify.annotations.NullMarked;
