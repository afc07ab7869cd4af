/** The first step of an analysis: the beats, waves and noise of a lead, and the features of its sub-episodes. */
@NullMarked
package org.rhythmdesk.analysis.signals;

import org.jspecify.annotations.NullMarked;
