/** Denoises ECG whose beats are known, by a published method or by the adaptive default. */
@NullMarked
package org.rhythmdesk.denoise;

import org.jspecify.annotations.NullMarked;
