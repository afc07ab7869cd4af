/** The HKF paper's experiment, and the means to measure a denoiser's gain. */
@NullMarked
package org.rhythmdesk.evaluation.denoise;

import org.jspecify.annotations.NullMarked;
