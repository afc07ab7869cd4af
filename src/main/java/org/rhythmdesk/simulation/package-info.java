/** Simulated ECG, for the sample episodes, for training and for tests. */
@NullMarked
package org.rhythmdesk.simulation;

import org.jspecify.annotations.NullMarked;
