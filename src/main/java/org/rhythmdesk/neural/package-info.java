/** The neural engine's start-up, trainable parameters and model files. */
@NullMarked
package org.rhythmdesk.neural;

import org.jspecify.annotations.NullMarked;
