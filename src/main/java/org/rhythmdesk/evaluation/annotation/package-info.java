/** Experiments in which reference labels play the annotator, to measure how much work the Atlas view saves. */
@NullMarked
package org.rhythmdesk.evaluation.annotation;

import org.jspecify.annotations.NullMarked;
