// Common English short forms of given names. The table is model-made.

const table = `
  Abigail Abby | Albert Al Bert | Alexander Alex Sandy | Alexandra Alex Sandra | Alfred Alf Fred | Amanda Mandy |
  Andrew Andy Drew | Angela Angie | Anthony Tony | Arthur Art | Barbara Barb | Benjamin Ben | Bernard Bernie |
  Bradley Brad | Catherine Cathy Kate Katie | Charles Charlie Chuck | Charlotte Charlie Lottie | Christina Chris Tina |
  Christine Chris | Christopher Chris | Cynthia Cindy | Daniel Dan Danny | David Dave | Deborah Deb Debbie |
  Donald Don | Dorothy Dot Dottie | Douglas Doug | Edward Ed Eddie Ted Ned | Eleanor Ellie Nell |
  Elizabeth Liz Lizzie Beth Betty Betsy | Eugene Gene | Frances Fran | Francis Frank | Frederick Fred Freddie |
  Geoffrey Geoff | Gerald Gerry Jerry | Gregory Greg | Harold Harry Hal | Henry Harry Hank | Herbert Herb |
  Isabella Bella Izzy | Jacob Jake | Jacqueline Jackie | James Jim Jimmy Jamie | Jeffrey Jeff | Jennifer Jen Jenny |
  Jessica Jess | John Jack Johnny | Jonathan Jon | Joseph Joe Joey | Josephine Jo Josie | Joshua Josh | Judith Judy |
  Katherine Kate Kathy Katie | Kathleen Kathy | Kathryn Kate Kathy | Kenneth Ken Kenny | Kimberly Kim |
  Lawrence Larry | Leonard Len Leo | Margaret Maggie Meg Peggy | Matthew Matt | Michael Mike Mick | Nathan Nate |
  Nathaniel Nat Nate | Nicholas Nick | Nicola Nicky | Oliver Ollie | Pamela Pam | Patricia Pat Patty Trish |
  Patrick Pat Paddy | Penelope Penny | Peter Pete | Philip Phil | Phillip Phil | Raymond Ray | Rebecca Becky |
  Richard Rich Rick Dick | Robert Rob Bob Bobby Robbie | Ronald Ron Ronnie | Russell Russ | Samantha Sam |
  Samuel Sam | Stanley Stan | Stephanie Steph | Stephen Steve | Steven Steve | Stuart Stu | Susan Sue Susie |
  Theodore Ted Theo | Theresa Terry Tess | Thomas Tom Tommy | Timothy Tim | Tobias Toby | Valerie Val |
  Victoria Vicky | Vincent Vince | Virginia Ginny | Walter Walt | William Bill Will Billy | Zachary Zach`;

const formsByKey = new Map<string, string[]>();

function add(name: string, other: string): void {
  formsByKey.set(name.toLowerCase(), [...otherFormsOfGivenName(name.toLowerCase()), other]);
}

for (const row of table.split('|')) {
  const [full = '', ...shortForms] = row.trim().split(' ');
  for (const short of shortForms) {
    add(full, short);
    add(short, full);
  }
}

/** The short forms of a full name, or the full names of a short form. */
export function otherFormsOfGivenName(key: string): string[] {
  return formsByKey.get(key) ?? [];
}
