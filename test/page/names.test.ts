// From a list of names to what is handed over.
import JSZip from 'jszip';
import { expect, test } from 'vitest';
import { describeInBrowser, downloaded, dropFile, expectAccessible, expectSoon } from '../support/browser.js';
import { zipOf } from '../support/containers.js';
import { rtf } from '../support/folders.js';
import { inkUnder, minutesOf, pageOn } from './site.js';

const rowsOf = (page) =>
  page
    .locator('.names tbody tr')
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));

describeInBrowser('a report on names', () => {
  test('a clerk drops a list, reads the table, opens page 40 of a PDF, goes back and saves the report', async () => {
    const list = 'First name;Surname\nAda;Quill\nJohn;Smith\nTobias;Wren\n';
    const minutes = minutesOf(45, { 40: 'The keys were handed to Smith, John A. in June.' });
    const memo = rtf('J. Smith met Ada Quill.');
    const { page, press, see, textsOf, headers } = await pageOn({
      'minutes/board.pdf': minutes,
      'notes.zip': zipOf({ 'old/memo.rtf': memo, 'other.rtf': rtf('Of somebody else') }),
      'leavers.csv': list,
    });
    const requested = [];
    page.on('request', (request) => requested.push(request.url()));
    await see('3 documents ready to search');
    await expectAccessible(page, 'start');

    await dropFile(page, '#list', 'leavers.csv', list);
    await see('Ada Quill; John Smith; Tobias Wren');
    await expectAccessible(page, 'preview');
    await press('Find 3 names');
    await see('Found 2 of 3 names');
    await see('leavers.csv is the list itself');
    const table = [
      ['Ada Quill', '1', '–', 'notes.zip'],
      ['John Smith', '2', '1', 'board.pdf and 1 more'],
      ['Tobias Wren', '0', '–', 'Not found'],
    ];
    expect(await rowsOf(page)).toEqual(table);
    await expectAccessible(page, 'table');

    await press('John Smith');
    await see('In old/memo.rtf');
    await expectAccessible(page, 'person');
    const papers = await JSZip.loadAsync(await downloaded(page, () => press('Download the documents')));
    expect(await papers.file(/\.rtf$/)[0].async('string')).toBe(String(memo));
    expect(papers.file(/^John Smith\//)).toHaveLength(3);

    await press(/page 40/);
    await see('Page 40 of 45');
    const mark = page.locator('.sheet mark.current');
    expect(await mark.textContent()).toMatch(/^Smith, John A/);
    expect(await inkUnder(mark)).toBeGreaterThan(0.05);
    expect(await downloaded(page, () => press('Download original'))).toEqual(minutes);
    await page.keyboard.press('ArrowRight');
    await expectSoon(() => textsOf('.line mark.current')).toEqual(['J. Smith']);
    await see('Hit 2 of 2');
    await page.keyboard.press('p');
    await see('Page 40 of 45');
    await page.goBack();
    await see('2 hits in 2 documents');
    await page.goBack();
    await see('Found 2 of 3 names');
    expect(await rowsOf(page)).toEqual(table);

    const csv = String(await downloaded(page, () => press('Download as CSV')));
    expect(csv).toMatch(/John Smith,variant,minutes\/board.pdf,,40,[^]*Tobias Wren,none/);
    const report = String(await downloaded(page, () => press('Download the report')));
    expect(report).toMatch(/^<!doctype html>[^]*Tobias Wren/i);
    expect(requested.filter((url) => /Smith|Quill/.test(url.split('#')[0]))).toEqual([]);
    expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  });

  test('the roles of columns are asked for, and a wrong reading is corrected', async () => {
    const { page, press, see, button } = await pageOn({ 'a.rtf': rtf('Nick Burch wrote to staff 004711.') });
    const choose = (column, label) => page.getByLabel(`Column ${column} holds`).selectOption({ label });
    await dropFile(page, 'body', 'pairs.csv', 'Manager,Deputy,Code\nAda Quill,Nick Burch,004711\n');
    await page.locator('.list-card .notice').waitFor();
    expect(await button('Find the names').isDisabled()).toBe(true);
    await choose(1, 'Whole name');
    await choose(2, 'Whole name');
    await page.getByLabel('The people begin in').selectOption({ label: 'row 2' });
    await press('Find 2 names');
    await see('Found 1 of 2 names');

    await press('Change the list');
    await choose(2, 'Not used');
    await choose(3, 'Other name, mail or number');
    await see('Ada Quill (004711)');
    await press('Find 1 name');
    await page.reload();
    await press('Ada Quill');
    await page.locator('.hit mark', { hasText: '004711' }).waitFor();
  });

  test('the table is sorted and filtered, also after a reload, and fits a phone', async () => {
    const address = 'bartholomew.featherstonehaugh@accounts.northern-lighthouse-board.example.org';
    const { page, press, see, textsOf } = await pageOn({
      'a.rtf': rtf(`Zoe Finch, Zoe Finch\\par Zoe Finch\\par J. Smith\\par ${address}`),
    });
    const expectNames = (...names) => expectSoon(() => textsOf('tbody th')).toEqual(names);
    await page.getByLabel('Names', { exact: true }).fill(`Tobias Wren\nJohn Smith\nZoe Finch\n${address}`);
    await press('Find these names');
    await see('Found 3 of 4 names');
    await expectAccessible(page, 'table-with-address');
    await press(/^Hits/);
    await expectNames('Zoe Finch', 'John Smith', address, 'Tobias Wren');
    await page.getByLabel('Absent').check();
    await expectNames('Tobias Wren');
    await page.getByLabel('To check').check();
    await expectNames('John Smith');
    await page.getByLabel('Found').check();
    await press(/^Name/);
    await press(/^Name/);
    await page.reload();
    await see('Found 3 of 4 names');
    await expectNames('Zoe Finch', 'John Smith', address);
  });

  test('Back returns to row 207 of 300, and "Change the list" shows the form', async () => {
    const lettersOf = (number) =>
      [...String(number).padStart(3, '0')].map((digit) => 'bcdfghklmn'[digit]).join('a');
    const names = Array.from({ length: 300 }, (_, index) => `Ada Qu${lettersOf(index + 1)}`);
    const { page, press, see, button } = await pageOn({ 'a.rtf': rtf(`${names[206]} came.`) });
    const isInView = (locator) =>
      locator.evaluate(
        (shown) => shown.getBoundingClientRect().top >= 0 && shown.getBoundingClientRect().top < innerHeight,
      );
    const form = page.getByLabel('Names', { exact: true });
    // As a paste does it. Typed, each line would be an event.
    await form.evaluate((box, value) => {
      box.value = value;
      box.dispatchEvent(new Event('input'));
    }, names.join('\n'));
    await press('Find these names');
    await press(names[206]);
    await see('1 hit in 1 document');
    await page.goBack();
    await expectSoon(() => isInView(button(names[206]))).toBe(true);
    expect(await page.locator(':focus').textContent()).toBe(names[206]);

    await page.reload();
    await see('Found 1 of 300 names');
    await expectSoon(() => isInView(button(names[206]))).toBe(true);
    await press('Change the list');
    await expectSoon(() => isInView(form)).toBe(true);
    expect(await form.inputValue()).toBe(names.join('\n'));
  });

  test('each of two people with one name has hits of their own', async () => {
    const { page, see } = await pageOn(
      { 'a.rtf': rtf('Eva Holm\\par 004711') },
      '#names=Eva+Holm%0AEva+Holm%09004711',
    );
    await page.locator('.names .row').last().click();
    await see('2 hits in 1 document');
  });

  test('a double click on a name or a hit is one step', async () => {
    const { page, see, button } = await pageOn(
      { 'a.rtf': rtf('Ada Quill\\par '.repeat(9)) },
      '#names=Ada+Quill',
    );
    const stepCount = () => page.evaluate(() => history.length);
    const before = await stepCount();
    await button('Ada Quill').dblclick({ delay: 100 });
    await see('9 hits in 1 document');
    expect(await stepCount()).toBe(before + 1);
    // At its very left, which the viewer's backdrop will cover.
    await page
      .locator('.hit')
      .first()
      .dblclick({ delay: 100, position: { x: 5, y: 5 } });
    await page.locator('.line mark.current').waitFor();
    expect(await stepCount()).toBe(before + 2);
  });
});
