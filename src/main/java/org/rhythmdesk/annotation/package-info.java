/** The annotator's work: the workspace's map, its queues, imported labels, agreement between annotators and retraining. */
@NullMarked
package org.rhythmdesk.annotation;

import org.jspecify.annotations.NullMarked;
