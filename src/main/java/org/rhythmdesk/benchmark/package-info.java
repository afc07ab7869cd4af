/** Times the analysis, the workspace and the research methods. */
@NullMarked
package org.rhythmdesk.benchmark;

import org.jspecify.annotations.NullMarked;
