/** The commands that score the analysis and repeat the papers' experiments. */
@NullMarked
package org.rhythmdesk.cli.researcher.evaluate;

import org.jspecify.annotations.NullMarked;
