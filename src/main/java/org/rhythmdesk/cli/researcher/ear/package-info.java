/** The commands that train and evaluate the ear-ECG detectors. */
@NullMarked
package org.rhythmdesk.cli.researcher.ear;

import org.jspecify.annotations.NullMarked;
