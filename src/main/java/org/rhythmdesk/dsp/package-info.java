/** Filters, resampling, peaks and order statistics on arrays of samples. No method changes its input. */
@NullMarked
package org.rhythmdesk.dsp;

import org.jspecify.annotations.NullMarked;
