/** Scores detectors, suggestions and opinions against reference labels. */
@NullMarked
package org.rhythmdesk.evaluation;

import org.jspecify.annotations.NullMarked;
