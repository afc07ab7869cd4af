/** Scores the whole analysis: beats, suggestions and opinions, against reference labels. */
@NullMarked
package org.rhythmdesk.evaluation.clinic;

import org.jspecify.annotations.NullMarked;
