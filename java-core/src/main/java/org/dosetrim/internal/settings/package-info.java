/**
 * Each setting's name and default. To add one:
 *
 * <ol>
 *   <li>Define it in {@code Setting}, and give {@code Settings} a method for it.
 *   <li>Check it in {@code SettingsCheck}, and read it with {@code Setting.NAME.in(settings)}.
 *   <li>Add the argument and its help to {@code estimate_curve} in R and Python. The other
 *       functions take it from there.
 *   <li>If an older reader would misread a result that has it, add it to {@code
 *       StoredResult.formatVersion}.
 * </ol>
 */
package org.dosetrim.internal.settings;
