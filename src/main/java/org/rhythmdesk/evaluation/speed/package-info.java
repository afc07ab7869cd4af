/** Times the research methods, on simulated signals and one thread. */
@NullMarked
package org.rhythmdesk.evaluation.speed;

import org.jspecify.annotations.NullMarked;
