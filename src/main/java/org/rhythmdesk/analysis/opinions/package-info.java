/** The last step of an analysis: how probable an alert is, why, and whether it may be dismissed in bulk. */
@NullMarked
package org.rhythmdesk.analysis.opinions;

import org.jspecify.annotations.NullMarked;
