//! The layout of an explanation: headings, and named rows that wrap.

const WIDTH: usize = 92;
const NAME_WIDTH: usize = 13;

#[derive(Default)]
pub struct Page(pub String);

impl Page {
    pub fn heading(&mut self, heading: &str) {
        self.0 += &format!("\n{heading}\n");
    }

    /// A row that is never wrapped, so that it can be copied.
    pub fn verbatim(&mut self, name: &str, value: &str) {
        self.0 += format!("{name:NAME_WIDTH$}{value}").trim_end_matches(' ');
        self.0 += "\n";
    }

    pub fn row(&mut self, name: &str, value: &str) {
        let mut line = format!("{name:NAME_WIDTH$}");
        for word in value.split_inclusive(' ') {
            let used = line.chars().count();
            if used > NAME_WIDTH && used + word.chars().count() > WIDTH {
                self.0 += &format!("{}\n", line.trim_end());
                line = " ".repeat(NAME_WIDTH);
            }
            line += word;
        }
        self.0 += &format!("{line}\n");
    }

    /// Lines under one name, after a blank line.
    pub fn block(&mut self, name: &str, lines: &[String]) {
        for (index, line) in lines.iter().enumerate() {
            if index == 0 {
                self.0 += "\n";
            }
            self.verbatim(if index == 0 { name } else { "" }, line);
        }
    }
}
