/** Gathers recordings with their reference beats for training. */
@NullMarked
package org.rhythmdesk.training.data;

import org.jspecify.annotations.NullMarked;
