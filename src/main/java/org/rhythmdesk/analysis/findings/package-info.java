/** Names what the beats and waves show beyond the five labels. */
@NullMarked
package org.rhythmdesk.analysis.findings;

import org.jspecify.annotations.NullMarked;
