/**
 * Enters one dataset in a CDIF Discovery form. Every field is reached by a click, as by someone who never presses Tab.
 * @returns the number of clicks
 */
export async function enterDataset({ page, button, field }) {
  let clicks = 0;
  const click = (target) => {
    clicks++;
    return target.click();
  };
  // What a click has opened has the focus.
  const type = (text) => page.keyboard.insertText(text);
  const fill = async (target, text) => {
    await click(target);
    await type(text);
  };
  await fill(field("Name"), "Water temperature of Lake Constance, 2020 to 2025");
  await fill(field("Date modified"), "2026-01-15");
  await fill(field("Dataset ID"), "https://example.org/dataset/lake");
  await fill(field("Identifier"), "https://doi.org/10.1234/lake");
  await fill(button("Add data download to distribution"), "https://example.org/files/lake.csv");
  await fill(field("License"), "https://creativecommons.org/licenses/by/4.0/");
  await fill(field("Subject of ID"), "https://example.org/dataset/lake/record");
  await fill(field("Description"), "Hourly water temperature at four depths, from a buoy in the upper lake.");
  await click(field("Keywords"));
  for (const keyword of ["limnology", "temperature", "time series"]) {
    await type(keyword);
    await page.keyboard.press("Enter");
  }
  const creators = [
    ["Ada Example", "https://orcid.org/0000-0002-1825-0097", "Example University"],
    ["Ben Sample", "https://orcid.org/0000-0001-5109-3700", "Institute of Lakes"],
  ];
  for (const [index, [name, orcid, affiliation]] of creators.entries()) {
    await fill(button("Add person to creator"), name);
    await fill(field("Identifier", page.getByRole("group", { name: `Creator ${index + 1}`, exact: true })), orcid);
    await fill(button(`Add affiliation to creator ${index + 1}`), affiliation);
  }
  await click(button("Add spatial coverage"));
  await click(button("Add geo to spatial coverage 1"));
  await fill(button("Add geo shape (box) to geo"), "47.47 8.86 47.82 9.75");
  return clicks;
}
