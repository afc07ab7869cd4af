/** Drawing that the views share: ECG paper, traces on a common time axis, and the theme's colours. */
@NullMarked
package org.rhythmdesk.ui.chart;

import org.jspecify.annotations.NullMarked;
