/** The open episode: its strips, its evidence and the decisions about it. */
@NullMarked
package org.rhythmdesk.ui.review.episode;

import org.jspecify.annotations.NullMarked;
