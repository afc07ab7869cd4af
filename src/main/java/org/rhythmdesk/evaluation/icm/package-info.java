/** The ICM paper's table I: its two baselines, and its own method without the noise step. */
@NullMarked
package org.rhythmdesk.evaluation.icm;

import org.jspecify.annotations.NullMarked;
