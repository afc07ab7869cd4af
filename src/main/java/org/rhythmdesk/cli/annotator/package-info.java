/** The annotator's commands: import labels, export a data set, train an atlas and measure the labelling effort. */
@NullMarked
package org.rhythmdesk.cli.annotator;

import org.jspecify.annotations.NullMarked;
