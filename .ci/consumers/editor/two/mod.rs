#[derive(regex_aot::FromMatch)]
#[regex(include_str!("pattern.re"))]
pub struct Address {
    port: u16,
    path: Option<String>,
}

pub fn port(line: &str) -> Option<u16> {
    Address::parse(line).ok().map(|address| address.port)
}
