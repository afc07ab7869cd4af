/** The default method, which builds on the hierarchical Kalman filter without repainting a beat. */
@NullMarked
package org.rhythmdesk.denoise.adaptive;

import org.jspecify.annotations.NullMarked;
