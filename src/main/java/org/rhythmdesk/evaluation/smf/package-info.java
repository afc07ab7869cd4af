/** The SMF paper's experiment. */
@NullMarked
package org.rhythmdesk.evaluation.smf;

import org.jspecify.annotations.NullMarked;
