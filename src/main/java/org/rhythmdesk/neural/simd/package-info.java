/**
 * The one class that uses Java's Vector API. It is compiled apart from the rest, because the compiler always warns of an
 * incubator module, and it is loaded by name.
 */
@NullMarked
package org.rhythmdesk.neural.simd;

import org.jspecify.annotations.NullMarked;
