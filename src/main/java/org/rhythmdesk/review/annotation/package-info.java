/** Labelling at scale: the workspace's map, its queues, imported labels, agreement between annotators and retraining. */
@NullMarked
package org.rhythmdesk.review.annotation;

import org.jspecify.annotations.NullMarked;
