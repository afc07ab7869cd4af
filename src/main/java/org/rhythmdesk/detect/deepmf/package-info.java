/** The Deep Matched Filter for ear leads (Davies et al. 2024, doi 10.1109/TBME.2024.3359752). */
@NullMarked
package org.rhythmdesk.detect.deepmf;

import org.jspecify.annotations.NullMarked;
