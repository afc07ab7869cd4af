/** The plots of the Lab and of the side panes, on ChartFX. The ECG paper is in {@code ui.chart}. */
@NullMarked
package org.rhythmdesk.ui.plot;

import org.jspecify.annotations.NullMarked;
