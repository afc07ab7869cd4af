/** The timeline, which gives every moment of a recording one rhythm. Findings and events are views of it. */
@NullMarked
package org.rhythmdesk.analysis.timeline;

import org.jspecify.annotations.NullMarked;
