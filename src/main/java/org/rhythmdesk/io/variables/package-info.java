/** Files of named arrays, such as MATLAB's and NumPy's: which of them are signals, and what the others say of those. */
@NullMarked
package org.rhythmdesk.io.variables;

import org.jspecify.annotations.NullMarked;
